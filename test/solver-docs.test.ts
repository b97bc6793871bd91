import { readFileSync } from "node:fs";
import { cbc } from "@hedgerow/solver-cbc";
import { glpk } from "@hedgerow/solver-glpk";
import { gurobi } from "@hedgerow/solver-gurobi";
import { highs } from "@hedgerow/solver-highs";
import { highsNative } from "@hedgerow/solver-highs-native";
import { scip } from "@hedgerow/solver-scip";
import { expect, test } from "vitest";

test.each([highs(), highsNative(), glpk(), cbc(), scip(), gurobi()])(
  "the capability matrix is true of $name",
  ({ name, capabilities }) => {
    const page = readFileSync(new URL("../docs/reference/solvers.md", import.meta.url), "utf8");
    const table = page.slice(page.indexOf("| Capability |")).split("\n\n")[0];
    const [header, , ...rows] = table.split("\n").map((line) => line.replaceAll("`", "").split(/ *\| */));
    const documented = rows.map((row) => [row[1], row[header.indexOf(name)] === "yes"]);
    expect(Object.fromEntries(documented)).toEqual(capabilities);
  },
);
