# One diagram of the GLSP server, as its GModelDiagramModule binds it. Nothing here repeats a decorator: a token is
# named after the description of the symbol that the classes ask for, or is found by its class.
preload: [reflect-metadata]
defaults: { scope: singleton }
bindings:
  # The session
  ClientId: { value: client }
  ClientActionKinds: ./diagram#ClientActionKinds
  GLSPClientProxy: ./diagram#Client
  DiagramConfiguration: ./diagram#Configuration

  # The model
  ModelState: '@eclipse-glsp/server/node#DefaultModelState'
  index: '@eclipse-glsp/server/node#GModelIndex'
  GModelSerializer: '@eclipse-glsp/server/node#DefaultGModelSerializer'
  GModelFactory: '@eclipse-glsp/server/node#GModelFactoryNullImpl'
  SourceModelStorage: '@eclipse-glsp/server/node#GModelStorage'
  submission: '@eclipse-glsp/server/node#ModelSubmissionHandler'
  CommandStack: '@eclipse-glsp/server/node#DefaultCommandStack'

  # Services
  logger: '@eclipse-glsp/server/node#NullLogger'
  ActionDispatcher: '@eclipse-glsp/server/node#DefaultActionDispatcher'
  ActionDispatchScope: '@eclipse-glsp/server/node#NodeActionDispatchScope'
  forwarder: '@eclipse-glsp/server/node#ClientActionForwarder'
  ProgressService: '@eclipse-glsp/server/node#DefaultProgressService'
  palette: '@eclipse-glsp/server/node#DefaultToolPaletteItemProvider'
  contextActions: '@eclipse-glsp/server/node#ContextActionsProviderRegistry'
  ContextEditValidatorRegistry: '@eclipse-glsp/server/node#DefaultContextEditValidatorRegistry'
  NavigationTargetProviderRegistry: '@eclipse-glsp/server/node#DefaultNavigationTargetProviderRegistry'

  # Actions
  actionHandlers: '@eclipse-glsp/server/node#ActionHandlerRegistry'
  actionInitializer:
    class: '@eclipse-glsp/server/node#ActionHandlerRegistryInitializer'
    init: initialize
  ActionHandlerConstructor: { factory: ./diagram#classesOf, args: ['@all(action)'] }
  ActionHandlerFactory: { factory: ./diagram#byClass, args: ['@all(action)'] }
  requestModel: { class: '@eclipse-glsp/server/node#RequestModelActionHandler', tags: [action] }
  requestContextActions: { class: '@eclipse-glsp/server/node#RequestContextActionsHandler', tags: [action] }
  requestTypeHints: { class: '@eclipse-glsp/server/node#RequestTypeHintsActionHandler', tags: [action] }
  applyOperation: { class: '@eclipse-glsp/server/node#OperationActionHandler', tags: [action] }
  requestCheckEdge: { class: '@eclipse-glsp/server/node#RequestCheckEdgeActionHandler', tags: [action] }
  requestMarkers: { class: '@eclipse-glsp/server/node#RequestMarkersHandler', tags: [action] }
  requestPopupModel: { class: '@eclipse-glsp/server/node#RequestPopupModelActionHandler', tags: [action] }
  requestEditValidation: { class: '@eclipse-glsp/server/node#RequestEditValidationHandler', tags: [action] }
  requestNavigationTargets: { class: '@eclipse-glsp/server/node#RequestNavigationTargetsActionHandler', tags: [action] }
  resolveNavigationTargets: { class: '@eclipse-glsp/server/node#ResolveNavigationTargetsActionHandler', tags: [action] }
  saveModel: { class: '@eclipse-glsp/server/node#SaveModelActionHandler', tags: [action] }
  setEditMode: { class: '@eclipse-glsp/server/node#SetEditModeActionHandler', tags: [action] }
  undoRedo: { class: '@eclipse-glsp/server/node#UndoRedoActionHandler', tags: [action] }
  computedBounds: { class: '@eclipse-glsp/server/node#ComputedBoundsActionHandler', tags: [action] }
  requestClipboardData: { class: '@eclipse-glsp/server/node#RequestClipboardDataActionHandler', tags: [action] }

  # Operations
  operationHandlers: '@eclipse-glsp/server/node#OperationHandlerRegistry'
  operationInitializer:
    class: '@eclipse-glsp/server/node#OperationHandlerRegistryInitializer'
    init: initialize
  OperationHandlerConstructor: { factory: ./diagram#classesOf, args: ['@all(operation)'] }
  OperationHandlerFactory: { factory: ./diagram#byClass, args: ['@all(operation)'] }
  Operations: { factory: ./diagram#operationTypes, args: ['@all(operation)'] }
  compound: { class: '@eclipse-glsp/server/node#CompoundOperationHandler', tags: [operation] }
  layout: { class: '@eclipse-glsp/server/node#LayoutOperationHandler', tags: [operation] }
  applyLabelEdit: { class: '@eclipse-glsp/server/node#GModelApplyLabelEditOperationHandler', tags: [operation] }
  changeBounds: { class: '@eclipse-glsp/server/node#GModelChangeBoundsOperationHandler', tags: [operation] }
  cut: { class: '@eclipse-glsp/server/node#GModelCutOperationHandler', tags: [operation] }
  delete: { class: '@eclipse-glsp/server/node#GModelDeleteOperationHandler', tags: [operation] }
  paste: { class: '@eclipse-glsp/server/node#GModelPasteOperationHandler', tags: [operation] }
  reconnectEdge: { class: '@eclipse-glsp/server/node#GModelReconnectEdgeOperationHandler', tags: [operation] }
  changeRoutingPoints:
    { class: '@eclipse-glsp/server/node#GModelChangeRoutingPointsOperationHandler', tags: [operation] }
