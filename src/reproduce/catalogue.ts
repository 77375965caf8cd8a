// Every experiment, by paper. To add one, write PAPER/NAME.ts, whose default export is an `Experiment`, and list it
// here. It may import `lobatto`, its subpaths, ../claims.js and its neighbours, so that a copy runs anywhere.
import { InputError, suggest } from '../errors.js';
import type { Experiment } from './experiment.js';

interface Paper {
  readonly citation: string;
  /** What each script of the paper's folder shows. */
  readonly scripts: Readonly<Record<string, string>>;
}

const PAPERS: Readonly<Record<string, Paper>> = {
  visbech: {
    citation:
      'Visbech, Engsig-Karup and Ricchiuto, "A spectral element solution of the Poisson equation with shifted boundary polynomial corrections"',
    scripts: {
      lebesgue: 'Table 1: Lebesgue constants inside and outside the triangle',
      aligned: 'Figures 16, 17: h-convergence and conditioning on aligned meshes',
      'disks-dirichlet': 'Figure 6: 100 random disks with Dirichlet data, and our default',
      'disks-robin': 'Figure 18: 100 random disks with Robin data, and our default',
      neumann: 'Figure 7: the two Neumann formulations',
      consistency: 'Figure 8: consistent against inconsistent Robin forms',
      robin: 'Figure 9: h-convergence of the Robin forms over ε',
      hole: 'Figure 11: a square with a hole, Dirichlet and Neumann by ε alone',
      cascade: 'Figure 12: the asymptotic cascade, in the Dirichlet and the Neumann limit',
      defaults: 'Not in the paper: our sliver, penalty and form against their neighbours',
    },
  },
  sun: {
    citation: 'Sun and Dong, "Finite element method for Poisson equations with the Wang-Ball element"',
    scripts: {
      'table-1': 'Table 1: Wang-Ball elements, a polynomial on a square',
      'table-2': 'Table 2: Wang-Ball elements, a sine on a square',
      'table-3': 'Table 3: Wang-Ball elements on a cube',
      conditioning: 'Not in the paper: the conditioning of the three tensor bases',
    },
  },
  nagel: {
    citation: 'Nagel, "Electrostatic Simulation in 2D With the Boundary Element Method"',
    scripts: { 'two-wires': 'Figure 7: the capacitance of two wires, by pulse and linear boundary elements' },
  },
  riley: {
    citation:
      'Riley, "Two-Dimensional Green\'s Function Poisson Solution Appropriate for Cylindrical-Symmetry Simulations"',
    scripts: {
      disks: 'Figures 1 to 6: a disk capacitor, by rings of charge',
      gaussian: 'Figures 7 to 12: a Gaussian charge, by cell integration',
    },
  },
  yildirim: {
    citation: 'Yıldırım, "Exact and Numerical Solutions of Poisson Equation for Electrostatic Potential Problems"',
    scripts: {
      'table-1': 'Table 1: a charged square, by a homotopy series and by boundary elements',
      'table-2': 'Table 2: the same along the other axis, with 50 times the charge',
    },
  },
  choe: {
    citation: 'Choe, "Solving the Poisson Partial Differential Equation using Spectral Polynomial Methods"',
    scripts: {
      'table-1': 'Table 1: a sine on an interval',
      'table-2': 'Table 2: a polynomial step on an interval',
      'table-3': 'Table 3: a sine on an annulus',
      'table-4': 'Table 4: a polynomial step on an annulus',
    },
  },
  biswas: {
    citation:
      'Biswas, Singh and Kumar, "Boundary conditions for the solution of the 3-dimensional Poisson equation in open metallic enclosures"',
    scripts: {
      'table-1': 'Table I: three charges in an open pipe, and the waveguide condition',
      'aspect-ratio': 'Figures 10, 11: flat openings',
    },
  },
  salem: {
    citation:
      'Salem and Aldabbagh, "Numerical Solution to Poisson\'s Equation for Estimating Electrostatic Properties Resulting from an Axially Symmetric Gaussian Charge Density Distribution"',
    scripts: {
      gaussian: 'Figures 5, 6: a Gaussian charge with grounded sides and with the integral',
      relaxation: 'Not in the paper: sweeps of Jacobi, Gauss-Seidel and SOR against the grid',
    },
  },
  dorny: {
    citation: 'Dorny, "Finite-Difference Approximation of the Exterior Problem for Poisson\'s Equation"',
    scripts: {
      examples: 'Sections 6, 8: two cylinders and two spheroids on the double disk',
      elements: 'Sections 6, 8: the same two by finite elements, to eight digits',
    },
  },
  'nagel-fdm': {
    citation: 'Nagel, "Solving the Generalized Poisson Equation Using the Finite-Difference Method (FDM)"',
    scripts: {
      plates: 'Figure 5: two plates in a grounded box, and in open space',
      block: 'Figure 8: a dielectric block between two plates',
      feed: 'Figure 9: lossy plates fed by wires at 1 MHz',
    },
  },
  yang: {
    citation:
      'Yang and Dayal, "A Completely Iterative Method for the Infinite Domain Electrostatic Problem with Nonlinear Dielectric Media"',
    scripts: {
      linear: 'Figure 3: a linear block with two electrodes and a point charge',
      nonlinear: 'Figure 4, Table 1: W = α|p|⁴ under a wavy electrode',
      anisotropic: 'Figure 5: a linear, anisotropic block',
      inhomogeneous: 'Figure 6: W = α|p|⁴(0.01 + βy)',
      coupled: "Sections 3, 4: the body's elements coupled to the Green's function, against inversion",
    },
  },
  methods: {
    citation: 'No paper: the methods of this package side by side',
    scripts: {
      coaxial: 'Error and time of each method on a coaxial line',
      open: 'Error and time of each open boundary, in free space and in a pipe',
    },
  },
};

export interface Entry {
  /** PAPER-SCRIPT. */
  readonly name: string;
  readonly title: string;
  readonly paper: string;
  readonly citation: string;
  /** Its module, from this folder. */
  readonly path: string;
}

export const CATALOGUE: readonly Entry[] = Object.entries(PAPERS).flatMap(([paper, { citation, scripts }]) =>
  Object.entries(scripts).map(([script, title]) => ({
    name: `${paper}-${script}`,
    title,
    paper,
    citation,
    path: `${paper}/${script}.js`,
  })),
);

/** The experiments that some words name, each once. A word is an experiment, a paper or `all`. */
export function selectExperiments(words: readonly string[]): Entry[] {
  const named = (word: string): Entry[] => {
    const found = CATALOGUE.filter(({ name, paper }) => [name, paper, 'all'].includes(word));
    if (found.length > 0) return found;
    const known = [...CATALOGUE.map(({ name }) => name), ...Object.keys(PAPERS), 'all'];
    const inFull = known.find((name) => name.endsWith(`-${word}`)) ?? word;
    throw new InputError(`There is no experiment "${word}". ${suggest(inFull, known)}`);
  };
  return [...new Set(words.flatMap(named))];
}

export const moduleOf = (path: string): URL => new URL(path, import.meta.url);

export const loadExperiment = async ({ path }: Entry): Promise<Experiment> =>
  (await import(moduleOf(path).href)).default;
