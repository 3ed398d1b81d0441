export { NamedParent } from '../../inversify/parent/named-parent.js';
