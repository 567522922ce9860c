import { Command, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { angles } from './angles.js';
import {
  angle,
  anyNumber,
  colorRange,
  count,
  cuttingPlane,
  gradation,
  numbers,
  numberWhere,
  port,
  positiveNumber,
  threads,
} from './arguments.js';
import { say } from './messages.js';

/** Every command's flags. A command's code is loaded only when it runs, which keeps start-up short. */
export const program = new Command('rxfem')
  .description('Adaptive finite elements: solve, estimate the error, remesh, repeat.')
  .version(manifest.version)
  .showSuggestionAfterError()
  .configureOutput({ outputError: (text) => say(text.trimEnd()) })
  .exitOverride();

program
  .command('run')
  .description('solve a case file, adapting its mesh')
  .argument('<case>', 'a YAML or JSON case file')
  .option('--out <folder>', 'where the results go (default: results/NAME)')
  .option('--json', 'print one JSON object an iteration on standard output')
  .option('--series', 'also write every iteration, and series.pvd, which ParaView opens')
  .option('--resume', 'go on from the checkpoint that a stopped run left in the folder of results')
  .option('--workers <count>', "threads for bank-holst's parts; 0 for none (default: one a core)", threads)
  .option('--queue <url>', "send bank-holst's parts to the workers of a queue, such as redis://host:6379")
  .option('--wait <seconds>', 'with --queue: how long to do without workers or Redis (default: 20)', positiveNumber)
  .action(async (path, flags) => (await import('./run.js')).runCommand(path, flags));

program
  .command('worker')
  .description('adapt the parts that runs send to a queue, until stopped')
  .requiredOption('--queue <url>', 'the Redis server, such as redis://host:6379')
  .option('--workers <count>', 'how many parts to adapt at once (default: one a core)', count)
  .option('--module <file>', 'a JavaScript module that exports recipes, for problems written as functions')
  .action(async (flags) => (await import('./worker.js')).workerCommand(flags));

const FORMAT_HELP = 'gmsh, gmsh2, medit or stl, each also with -binary; freefem, su2, vtu (default: by extension)';

/** Flags of the commands that make a mesh. */
const meshing = (command: Command): Command =>
  command
    .requiredOption('-o, --output <file>', 'the mesh to write: .mesh, .meshb, .msh, .su2, .vtu or .stl')
    .option('--format <name>', FORMAT_HELP)
    .option('--size <formula>', 'the length of edges: a number, or a formula in x, y and z')
    .option('--gradation <ratio>', 'the largest ratio of neighboring sizes, or "off" (default: 1.5)', gradation)
    .option('--corner-angle <degrees>', 'sharper turns are corners; 0 keeps the polygon (default: 40)', angle)
    .option('--curve-tolerance <distance>', 'the largest distance from a facet to its curve or surface', positiveNumber)
    .option('--save-geometry <file>', 'also write the true curves or surfaces, for --geometry of a later call')
    .option('--max-cells <count>', 'refuse a mesh with more cells (default: 20000000)', count);

meshing(program.command('remesh'))
  .description('adapt a mesh to a metric, a size, a solution or its curvature')
  .argument('<mesh>', 'a mesh file')
  .option('--metric <file>', 'a size or a tensor at each vertex, as .sol or .solb')
  .option('--field <file>', 'a solution to follow and carry over: .sol, .solb, or a mesh file with fields')
  .option('--vertices <count>', 'with --field: the vertices of the new mesh', count)
  .option('--follow <names>', 'with --field: the fields to follow, separated by commas (default: all)')
  .addOption(
    new Option('--norm <norm>', 'with --field: the norm of the error (default: L2)').choices([
      'H1',
      'L1',
      'L2',
      'Linf',
    ]),
  )
  .option(
    '--edges-per-circle <count>',
    'sizes from curvature: the edges to a full turn of a curve or surface',
    numberWhere('3 or more', (edges) => edges >= 3),
  )
  .option('--geometry <file>', 'the geometry that an earlier call saved, in place of a new fit')
  .option('--min-size <size>', 'the smallest size', positiveNumber)
  .option('--max-size <size>', 'the largest size', positiveNumber)
  .option(
    '--max-stretch <ratio>',
    'the largest stretch (default: 1e6)',
    numberWhere('1 or more', (ratio) => ratio >= 1),
  )
  .option('--conservative', 'carry fields over by a projection that keeps their integrals')
  .option('--keep-range', 'keep carried values within the range of the old ones')
  .action(async (path, flags) => (await import('./remesh.js')).remeshCommand(path, flags));

program
  .command('convert')
  .description('write a mesh in another format')
  .argument('<in>', 'a mesh file')
  .argument('<out>', 'the file to write: .mesh, .meshb, .msh, .su2, .vtu or .stl')
  .option('--format <name>', FORMAT_HELP)
  .option('--fields <file>', 'a solution to write with the mesh')
  .action(async (from, to, flags) => (await import('./convert.js')).convertCommand(from, to, flags));

program
  .command('info')
  .description("print a mesh's counts, labels, regions, quality and defects")
  .argument('<file>', 'a mesh file; or a .sol file, a .poly outline or an airfoil table')
  .option('--json', 'print one JSON object')
  .action(async (path, flags) => (await import('./info.js')).infoCommand(path, flags));

meshing(program.command('mesh'))
  .description('make a mesh of a geometry')
  .argument('<geometry>', 'a YAML or JSON geometry or case, a .poly file, an airfoil table or NACA name, or a mesh')
  .option('--max-turn <degrees>', 'the most that a curve turns along one edge (default: 30)', positiveNumber)
  .option('--farfield <chords>', "the radius of an airfoil's far field (default: 30)", positiveNumber)
  .action(async (source, flags) => (await import('./mesh.js')).meshCommand(source, flags));

program
  .command('airfoil')
  .description('compute the lift of an airfoil in compressible potential flow')
  .argument('<airfoil>', 'a NACA four-digit name such as naca2412, a table of points, or a mesh')
  .option('--mach <number>', "the free stream's Mach number, below 1", anyNumber, 0)
  .option('--alpha <degrees>', 'the angle of attack, or FROM:TO:STEP for a polar', angles, [0])
  .option('--vertices <count>', 'the budget of vertices', count)
  .option('--error <tolerance>', "stop once the lift's estimated error is below this", positiveNumber)
  .option('--out <folder>', 'where the results go (default: results/NAME)')
  .option('--json', 'print one JSON object an iteration on standard output')
  .action(async (name, flags) => (await import('./airfoil.js')).airfoilCommand(name, flags));

/** Flags of the commands that draw a mesh file. */
const drawing = (command: Command): Command =>
  command
    .option('--fields <file>', 'a solution on the mesh: .sol, .solb, or a mesh file with fields')
    .option('--metric <file>', 'a size or a tensor at each vertex, as .sol or .solb');

/** Flags of the commands that serve a page. */
const serving = (command: Command): Command =>
  command
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', port)
    .option('--no-open', 'do not open a browser, as it does from a terminal');

serving(drawing(program.command('view')))
  .description('show a mesh file, or a case as it runs, in a browser')
  .argument('<file>', 'a mesh file, or a YAML or JSON case file')
  .action(async (path, flags) => (await import('./view.js')).viewCommand(path, flags));

serving(program.command('playground'))
  .description('edit example cases in a browser, and watch them adapt')
  .action(async (flags) => (await import('./playground.js')).playgroundCommand(flags));

drawing(program.command('picture'))
  .description('draw a mesh or a result as PNG or SVG')
  .argument('<file>', 'a mesh file, such as result.vtu')
  .requiredOption('-o, --output <file>', 'the picture to write: .png or .svg')
  .option(
    '--field <name>',
    'what gives the colors: a field, region, label, quality, size or none (default: the first field)',
  )
  .option('--window <corners>', 'the box to show: X0,Y0,X1,Y1, or in space X0,Y0,Z0,X1,Y1,Z1', numbers)
  .option('--width <pixels>', 'the width (default: 900)', count)
  .option('--height <pixels>', 'the height (default: to suit what is shown)', count)
  .option('--range <ends>', 'the ends of the color scale as LOW,HIGH, or "view" for the values in view', colorRange)
  .option('--log', 'a logarithmic color scale')
  .option('--contours [count]', 'lines of equal value (default: about 20)', count)
  .option('--streamlines', 'streamlines of a vector field, or down the gradient of a scalar')
  .option('--ellipses', "the metric's ellipses, or those that the mesh implies")
  .option('--cut <plane>', 'in space: remove what lies above a plane, such as z=0.5', cuttingPlane)
  .option('--flip', 'with --cut: remove what lies below the plane instead')
  .option('--whole-cells', 'with --cut: leave the cells that the plane meets whole')
  .option('--azimuth <degrees>', 'in space: the turn around the y axis (default: towards the finest side)', anyNumber)
  .option('--elevation <degrees>', 'in space: the height above the x-z plane', anyNumber)
  .option('--no-edges', "leave out the mesh's edges")
  .option('--no-legend', 'leave out the key to the colors')
  .action(async (path, flags) => (await import('./picture.js')).pictureCommand(path, flags));

program
  .command('init')
  .description('write a commented case file to start from')
  .argument('<name>', 'the case is written to NAME.yaml')
  .action(async (name) => (await import('./init.js')).initCommand(name));

program
  .command('schema')
  .description('print the JSON Schema of case files')
  .action(async () => (await import('./schema.js')).schemaCommand());
