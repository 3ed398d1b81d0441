import type { Edit, Sandbox } from './sandbox.js';

export interface Stage {
  title: string;
  /** Its folder under the stampede's, and the name of its page under docs/tutorial. */
  folder: string;
  hurts: string;
  change: string;
  /** The files to show, by their role. Each is compared with the file that had the role in the stage before. */
  files: Record<string, string>;
  /** What to run, if more than the stage itself. */
  demonstrate?: (sandbox: Sandbox) => Promise<unknown>;
  exercise: { task: string; edits: Edit[]; env?: string; more?: string };
}

const ACTORS = 'headfirst/factory/simulator';
const simulator = `${ACTORS}/StampedeSimulator.ts`;
const roundup = 'headfirst/factory/ranch/Roundup.ts';

const coyote: Edit = {
  file: `${ACTORS}/Coyote.ts`,
  lines: [
    "import type { Actor } from './Actor.js';",
    '',
    'export class Coyote implements Actor {',
    '  display(): void {',
    `    console.log("I'm a Coyote");`,
    '  }',
    '}',
  ],
};
const importCoyote = { after: 'import { Cowgirl }', lines: [`import { Coyote } from '../${ACTORS}/Coyote.js';`] };
const bindCoyote = 'coyote = headfirst.factory.simulator.Coyote';
const horse = (file: string, name: string): Edit => ({ file, lines: [`horse = headfirst.factory.simulator.${name}`] });

/** The files of stages 5 and 6, which differ only in their main.ts. */
const withOverlay = (folder: string): Stage['files'] => ({
  simulator,
  roundup,
  config: `${folder}/roundup.properties`,
  overlay: `${folder}/roundup.animated.properties`,
  main: `${folder}/main.ts`,
});

export const stages: Stage[] = [
  {
    title: 'Hard-wired',
    folder: '0-hard-wired',
    hurts:
      'The simulator only ever calls display(), so any Actor would do. Yet it imports four classes and picks one ' +
      'with if/else and new. Each new actor means opening a class that already worked.',
    change:
      'This is where we start. An Actor is anything with a display() method. A name on the command line adds ' +
      'one more: npm run stage -- 0 horse.',
    files: { main: '0-hard-wired/main.ts', simulator: '0-hard-wired/StampedeSimulator.ts' },
    exercise: {
      task: 'Add a Coyote to the stampede.',
      edits: [
        coyote,
        { file: '0-hard-wired/StampedeSimulator.ts', ...importCoyote },
        {
          file: '0-hard-wired/StampedeSimulator.ts',
          after: 'new Cowgirl()',
          lines: ["    else if (name === 'coyote') this.actors.push(new Coyote());"],
        },
        { file: '0-hard-wired/main.ts', after: "addActor('cowgirl')", lines: ["simulator.addActor('coyote');"] },
      ],
    },
  },
  {
    title: 'A static factory',
    folder: '1-static-factory',
    hurts:
      'The simulator has two jobs: running a stampede, and knowing how every actor is made. It cannot be reused ' +
      'or tested with any other cast.',
    change:
      'The if/else moves to an ActorFactory. The container hands the simulator its herd, @all(actor), and a way ' +
      'to make one more by name, @lookup(actor). The simulator will not change again.',
    files: { simulator, factory: '1-static-factory/ActorFactory.ts', main: '1-static-factory/main.ts' },
    exercise: {
      task: 'Add a Coyote. The simulator stays shut, but the factory does not.',
      edits: [
        coyote,
        { file: '1-static-factory/ActorFactory.ts', ...importCoyote },
        {
          file: '1-static-factory/ActorFactory.ts',
          after: 'new Cowgirl()',
          lines: ["    if (name === 'coyote') return new Coyote();"],
        },
        {
          file: '1-static-factory/main.ts',
          after: "createActor('cowgirl')",
          lines: ["    coyote: () => ActorFactory.createActor('coyote'),"],
        },
      ],
    },
  },
  {
    title: 'Class names',
    folder: '2-class-name',
    hurts:
      'The dependencies have moved, not gone. The factory imports every actor, and its if/else grows with each ' +
      'new one.',
    change:
      'A class can be loaded by its name. The className provider does that, so the factory and its imports go. ' +
      'A dotted name is a path under the roots.',
    files: { simulator, main: '2-class-name/main.ts' },
    exercise: {
      task: 'Add a Coyote. Nothing has to import it.',
      edits: [
        coyote,
        {
          file: '2-class-name/main.ts',
          after: 'simulator.Cowgirl',
          lines: ["    coyote: 'headfirst.factory.simulator.Coyote',"],
        },
      ],
    },
  },
  {
    title: 'A properties file',
    folder: '3-properties-file',
    hurts:
      'No actor is imported, but their names are still written in main.ts. Changing the cast means changing the ' +
      'program, and building and shipping it again.',
    change: 'The names are only text, so they move to a file. That was the last dependency on a concrete actor.',
    files: { simulator, config: '3-properties-file/simulator.properties', main: '3-properties-file/main.ts' },
    async demonstrate(sandbox) {
      await sandbox.stage(3);
      const { file, lines } = horse('3-properties-file/simulator.properties', 'FastHorse');
      sandbox.edit({ file, lines: [...lines, 'buffalo.count = 3'] });
      await sandbox.stage(3);
    },
    exercise: {
      task: 'Add a Coyote. No code that exists is touched.',
      edits: [coyote, { file: '3-properties-file/simulator.properties', lines: [bindCoyote] }],
      more: 'Then misspell it as Coyotte, and read the error.',
    },
  },
  {
    title: 'Injecting actors into services',
    folder: '4-injection',
    hurts:
      'The simulator takes the whole herd. Most services want one collaborator for one part, and if they fetch ' +
      'it themselves, by new or from the container, the dependency is back.',
    change:
      'A Roundup asks for a simulator and two riders in its constructor, and the file says who they are. It is a ' +
      'plain class, with no decorator and no import of castlist.',
    files: { simulator, roundup, config: '4-injection/roundup.properties', main: '4-injection/main.ts' },
    exercise: {
      task: 'Have a Coyote bring up the rear in place of the Cowgirl.',
      edits: [
        coyote,
        { file: '4-injection/roundup.properties', lines: [bindCoyote, 'coyote.tags =', 'roundup.args[2] = @coyote'] },
      ],
    },
  },
  {
    title: 'Environments and live swapping',
    folder: '5-environments',
    hurts:
      'One file holds one cast. A second deployment would need a copy of it, and the two would drift apart. And ' +
      'each edit waits for a restart.',
    change:
      'An overlay holds only what differs, and CASTLIST_ENV picks it. With watch(), a saved edit reaches the ' +
      'running process; a bad edit is refused, and the old cast plays on.',
    files: withOverlay('5-environments'),
    async demonstrate(sandbox) {
      await sandbox.stage(5, 'animated');
      const file = '5-environments/roundup.properties';
      await sandbox.watch(5, [horse(file, 'FastHrose'), horse(file, 'FastHorse')]);
    },
    exercise: {
      task: 'Add a Coyote to the animated environment alone.',
      edits: [coyote, { file: '5-environments/roundup.animated.properties', lines: [bindCoyote] }],
      env: 'animated',
      more: 'Add --watch to that command, and set coyote.count = 4 while it runs.',
    },
  },
  {
    title: 'Check and compile',
    folder: '6-check-and-compile',
    hurts:
      'Names in a file are out of sight of the compiler, which cannot tell that a class is no Actor, and of a ' +
      'bundler, which leaves out what nothing imports.',
    change:
      '"castlist check --types" proves the file against your types, in every environment. "castlist compile" ' +
      'turns it into wiring.ts, typed code with plain imports. The stage compiles each time that it runs.',
    files: withOverlay('6-check-and-compile'),
    async demonstrate(sandbox) {
      const file = '6-check-and-compile/roundup.properties';
      const check = ['check', '--types', '--config', `examples/stampede/${file}`];
      await sandbox.castlist(...check);
      await sandbox.stage(6);
      sandbox.quote('6-check-and-compile/wiring.ts', /\bnew (?!Wiring)[A-Z]/);
      sandbox.edit({ file, lines: ['roundup.args[2] = @simulator'] });
      await sandbox.castlist(...check);
    },
    exercise: {
      task: 'Add a Coyote.',
      edits: [coyote, { file: '6-check-and-compile/roundup.properties', lines: [bindCoyote] }],
      more: 'Then open 6-check-and-compile/wiring.ts, and find the new Coyote() that was written for you.',
    },
  },
  {
    title: 'Autowiring',
    folder: '7-autowiring',
    hurts:
      'The file lists every actor, though each class already says that it is one, and a new actor still means a ' +
      'new line there. It also repeats what the constructors ask for.',
    change:
      'scan finds the classes in a folder, and autowire fills parameters by their declared types: the simulator ' +
      'asks for Actor[], and gets them all. Back with the plain stampede, the file holds only the choices.',
    files: { simulator, config: '7-autowiring/simulator.properties', main: '7-autowiring/main.ts' },
    async demonstrate(sandbox) {
      await sandbox.stage(7);
      await sandbox.castlist('explain', 'simulator', '--config', 'examples/stampede/7-autowiring/simulator.properties');
    },
    exercise: {
      task: 'Add a Coyote. Its file is all that it takes.',
      edits: [coyote],
      more: 'Then set coyote.priority = 3 in 7-autowiring/simulator.properties, and it leads the stampede.',
    },
  },
];
