"""Writes each model of models.json with Pyomo and with PuLP, as LP and as MPS."""
import json
import logging

import pulp
import pyomo.environ as pe

logging.disable(logging.WARNING)


def with_pyomo(spec, stem):
    model = pe.ConcreteModel()
    x = [pe.Var(bounds=(c["lower"], c["upper"]), within=pe.Integers if c["integer"] else pe.Reals) for c in spec["columns"]]
    for column, variable in zip(spec["columns"], x):
        model.add_component(column["name"], variable)
    cost = spec["offset"] + sum(c["cost"] * v for c, v in zip(spec["columns"], x))
    model.cost = pe.Objective(expr=cost, sense=pe.maximize if spec["sense"] == "max" else pe.minimize)
    model.rows = pe.ConstraintList()
    for row in spec["rows"]:
        model.rows.add((row["lower"], sum(a * x[j] for j, a in row["terms"]), row["upper"]))
    for extension in ("lp", "mps"):
        model.write(f"pyomo-{stem}.{extension}", io_options={"symbolic_solver_labels": True})


def with_pulp(spec, stem):
    model = pulp.LpProblem("model", pulp.LpMaximize if spec["sense"] == "max" else pulp.LpMinimize)
    x = [pulp.LpVariable(c["name"], c["lower"], c["upper"], "Integer" if c["integer"] else "Continuous") for c in spec["columns"]]
    # PuLP's writers drop a constant.
    model += pulp.lpSum(c["cost"] * v for c, v in zip(spec["columns"], x)) + spec["offset"] * pulp.LpVariable("one", 1, 1)
    for row in spec["rows"]:
        total = pulp.lpSum(a * x[j] for j, a in row["terms"])
        if row["lower"] is not None:
            model += total >= row["lower"]
        if row["upper"] is not None:
            model += total <= row["upper"]
    model.writeLP(f"pulp-{stem}.lp")
    model.writeMPS(f"pulp-{stem}.mps")


with open("models.json") as file:
    for seed, spec in enumerate(json.load(file)):
        with_pyomo(spec, seed)
        with_pulp(spec, seed)
