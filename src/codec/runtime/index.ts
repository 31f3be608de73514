// What generated code may use. `bindings` copies this folder into the module that it writes, so the files here import
// only each other, have no name in common, and keep to ES2020 with no DOM.

export { writeInteger } from './integers';
export { arrayPlan, floatPlan, integerPlan, recordPlan } from './plan';
export { readValue } from './read';
export { Root } from './root';
export { adoptView, SITE, storeField, viewArray } from './views';
