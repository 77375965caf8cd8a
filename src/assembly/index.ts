export { assembleMatrix, assembleVector, evaluateField, interpolateField } from './forms.js';
export { createSpace, type Space, type SpaceBlock } from './space.js';
