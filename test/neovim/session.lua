-- Works on castlist.yaml through Neovim's own commands, and writes what it saw to seen.json.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(60000, condition, 10), 'waited in vain for ' .. what)
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'ce') > 0, text .. ' is not there')
end

local function session()
  vim.cmd('edit castlist.yaml')
  local config = vim.api.nvim_get_current_buf()
  wait('a diagnostic', function() return #vim.diagnostic.get(config) > 0 end)
  local it = vim.diagnostic.get(config)[1]
  local covered = vim.api.nvim_buf_get_text(config, it.lnum, it.col, it.end_lnum, it.end_col, {})[1]
  seen.diagnostic = { code = it.code, covered = covered }

  go_to('#Db')
  vim.lsp.buf.definition()
  wait('a definition', function() return vim.api.nvim_get_current_buf() ~= config end)
  seen.definition = { file = vim.fn.expand('%:.'), line = vim.fn.line('.'), word = vim.fn.expand('<cword>') }
  vim.api.nvim_set_current_buf(config)

  -- Completion needs insert mode, which lasts only while keys are being read. So the rest goes on from callbacks.
  go_to('@clcok')
  vim.api.nvim_input('ciwcl<C-x><C-o>')
  return function() return vim.api.nvim_get_current_line():find('@clock', 1, true) end
end

local function after_completion()
  seen.completed = vim.api.nvim_get_current_line()
  wait('the diagnostic to go', function() return #vim.diagnostic.get(0) == 0 end)
  go_to('@db')
  vim.lsp.buf.rename('db:main')
  wait('a rename', function() return vim.fn.search('@db:main', 'nw') > 0 end)
  vim.cmd('wall')
end

local function finish(ok, fault)
  if not ok then seen.fault = tostring(fault) end
  vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
  vim.cmd('qall!')
end

local ok, is_completed = pcall(session)
if not ok then return finish(false, is_completed) end

local function poll(tries)
  if tries == 0 then return finish(false, 'waited in vain for a completion') end
  if not is_completed() then return vim.defer_fn(function() poll(tries - 1) end, 20) end
  vim.api.nvim_input('<Esc>')
  vim.defer_fn(function() finish(pcall(after_completion)) end, 20)
end
poll(1500)
