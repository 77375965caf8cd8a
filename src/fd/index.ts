export { type ExplicitDiffusion, explicitDiffusion } from './diffusion.js';
