"""Writes a model with parameters as variables, as Pyomo does in LP and MPS."""
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.plant = pyo.Var(["north field"], within=pyo.NonNegativeReals)
m.buy = pyo.Var(within=pyo.NonNegativeReals)
m.loss = pyo.Var([1, 2], bounds=(0, 0.5))
plant = m.plant["north field"]
m.cost = pyo.Objective(expr=5 + plant + 7 * m.buy + 3 * m.loss[2] * m.buy)
m.feed = pyo.Constraint(expr=(2 - m.loss[1]) * plant + m.buy >= 30 + 4 * m.loss[2])
m.weather = pyo.Constraint(expr=m.loss[1] + m.loss[2] <= 0.75)
for extension in ("lp", "mps"):
    m.write(f"model.{extension}", io_options={"symbolic_solver_labels": True})
