// A user's program on the one package. check-installs.mjs compiles it against each install,
// as an ES module and as CommonJS.
import { Model, type Result, solve, solveInWorker, sum } from "hedgerow";

// Stock costs 3 now and 5 later, and demand may reach 6. So stock 6, for 18.
const model = new Model();
const now = model.variable("now", { stage: 1, type: "integer" });
const later = model.variable("later", { stage: 2 });
const demand = model.parameter("demand", { nominal: 4, deviation: 2 });
model.uncertainty({ type: "budget", gamma: 1 });
model.constraint("cover", now.plus(later), ">=", demand);
model.minimise(sum(now.times(3), later.times(5)));

solve(model.toProblem())
  .then((first) => solveInWorker(model.toProblem(), { resume: first, signal: new AbortController().signal }))
  .then((result: Result) => console.log(JSON.stringify(result)));
