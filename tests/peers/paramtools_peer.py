"""Runs jobs in the real ParamTools and Tax-Calculator, and prints what they give.

Usage: paramtools_peer.py MODE JOBS.json
"""

import copy
import functools
import json
import sys

import paramtools


def open_model(defaults, rates=None):
    cls = type("Model", (paramtools.Parameters,), {"defaults": defaults})
    return cls(index_rates={int(x): rate for x, rate in (rates or {}).items()})


def values_of(params):
    return {name: p["value"] for name, p in params.dump().items() if name != "schema"}


def take_step(params, step):
    """Gives the errors of one step, and whether only a check of everything found them."""
    change = copy.deepcopy(step["change"])
    try:
        if step["kind"] == "delete":
            params.delete(change, ignore_warnings=True)
        else:
            params.adjust(change, ignore_warnings=True, **step["options"])
    except paramtools.ValidationError:
        return params.errors, False
    # ParamTools checks a bound from one side only.
    params.validate(params.specification(), raise_errors=False, ignore_warnings=True)
    return params.errors, True


def run_case(case):
    """After a refusal ParamTools cannot go on, so the good steps are replayed."""

    def replay(steps):
        params = open_model(copy.deepcopy(case["defaults"]), case["rates"])
        for step in steps:
            take_step(params, step)
        return params

    done = []
    params = replay(done)
    results = [{"values": values_of(params)}]
    for step in case["steps"]:
        try:
            errors, is_indirect = take_step(params, step)
            if not errors:
                results.append({"values": values_of(params)})
                done.append(step)
                continue
            results.append({"errors": errors, "isIndirect": is_indirect})
        except (KeyError, TypeError) as error:
            results.append({"crash": repr(error)})
        params = replay(done)
    return results


def dump_file(job):
    if job.get("taxcalc"):
        __import__("taxcalc")  # This registers the compatible_data type.
    params = open_model(job["defaults"])
    if "adjustment" in job:
        params.adjust(job["adjustment"])
    return params.dump()


@functools.cache
def current_law():
    """Made once, since that takes far longer than a copy."""
    import taxcalc

    return taxcalc.Policy()


def apply_reforms(reforms):
    import taxcalc

    policy = copy.deepcopy(current_law())
    for reform in reforms:
        years = taxcalc.Policy.read_json_reform(json.dumps(reform))
        policy.implement_reform(years, print_warnings=False)
    return {name: getattr(policy, f"_{name}").tolist() for name in policy}


def continue_saved(job):
    """Opens a saved result as Tax-Calculator's current law, and applies a reform."""
    import taxcalc

    policy = type("Saved", (taxcalc.Policy,), {"defaults": job["defaults"]})()
    policy.set_rates()  # It reads them as it fills, and here there is no gap.
    years = taxcalc.Policy.read_json_reform(json.dumps(job["reform"]))
    policy.implement_reform(years, print_warnings=False)
    return {name: getattr(policy, f"_{name}").tolist() for name in policy}


if __name__ == "__main__":
    work = {
        "cases": run_case,
        "dump": dump_file,
        "reforms": apply_reforms,
        "saved": continue_saved,
    }[sys.argv[1]]
    with open(sys.argv[2], encoding="utf-8") as file:
        json.dump([work(job) for job in json.load(file)], sys.stdout, default=float)
