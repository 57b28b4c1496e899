"""PackingSolver's side: a JSON line in for each question, and one out. Another interpreter runs this file alone."""

import json
import math
import os
import sys

from packingsolver import rectangle

_BOUNDS = {
    "Knapsack": "knapsack_bound",
    "BinPacking": "bin_packing_bound",
    "VariableSizedBinPacking": "variable_sized_bin_packing_bound",
    "OpenDimensionY": "open_dimension_y_bound",
}


def answer(question: dict) -> dict:
    builder = rectangle.InstanceBuilder()
    builder.set_objective(getattr(rectangle.Objective, question["objective"]))
    for bin_type in question["bins"]:
        defects = bin_type.pop("defects")
        number = builder.add_bin_type(**bin_type)
        for defect in defects:
            builder.add_defect(number, *defect)
    for item_type in question["items"]:
        builder.add_item_type(**item_type)
    parameters = rectangle.OptimizeParameters()
    parameters.optimization_mode = rectangle.OptimizationMode.Anytime
    parameters.time_limit = question["seconds"]
    parameters.verbosity_level = 0
    for name, value in question["parameters"].items():
        setattr(parameters, name, value)
    instance = builder.build()
    output = rectangle.optimize(instance, parameters)
    left = question["seconds"] - output.time
    if left > 0.01 and not output.solution.number_of_items() and not output.is_proven_infeasible:
        # After its reductions it can stop early with nothing, so the time left goes to a run without them.
        parameters.reduction_parameters.reduce, parameters.time_limit = False, left
        output = rectangle.optimize(instance, parameters)
    solution = output.solution
    bound = getattr(output, _BOUNDS[question["objective"]]) if question["objective"] in _BOUNDS else math.inf
    bins = map(solution.bin, range(solution.number_of_different_bins()))
    return {
        "infeasible": output.is_proven_infeasible,
        "bound": bound if math.isfinite(bound) else None,
        "full": solution.full(),
        "bins": [(b.bin_type_id, b.copies, [(i.item_type_id, i.x, i.y, i.rotate) for i in b.items]) for b in bins],
    }


if __name__ == "__main__":
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # Whatever its libraries print must stay out of the replies.
    print("ready", file=replies, flush=True)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), file=replies, flush=True)
