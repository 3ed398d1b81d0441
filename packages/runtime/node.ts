export type { Lifetime } from './recipe.js';
