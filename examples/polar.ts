// A polar as a stream: each angle starts from the mesh and the flow of the last.
import { filter, of } from 'rxjs';
import { airfoil, polar, snapshot, unwrap } from 'rxfem';

of(snapshot(unwrap(airfoil('naca2412')).mesh))
  .pipe(
    polar({ mach: 0.4, alphas: [0, 2, 4], vertices: 1000 }),
    filter(({ status }) => status === 'converged'),
  )
  .subscribe(({ solution: { outputs } }) =>
    console.log(`${outputs.alpha}°: lift ${outputs.lift.toFixed(3)} ± ${outputs.liftError.toFixed(3)}`),
  );
