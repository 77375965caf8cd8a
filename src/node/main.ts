// The package's entry in Node.
import './platform.js';

export * from '../index.js';
