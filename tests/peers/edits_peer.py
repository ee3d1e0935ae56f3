"""What pyprc and ParamDB make of the edits in edits_test.ts."""

import sys
from dataclasses import fields

job, file = sys.argv[1:]
if job == "pyprc":
    from pyprc import hash, param

    row = lambda n: param.struct(
        [(hash("gears"), param.u8(n)), (hash("doors"), param.u8(4))]
    )
    root = param.struct([(hash("cars"), param.list([row(1), row(2)]))])
    cars = root[hash("cars")]
    first, second = list(cars)
    extra, gears = first.clone(), second[hash("gears")]
    cars.set_list([second, extra, first])
    second.set_struct([(hash("gears"), gears)])
    first[hash("gears")].value = 5
    extra[hash("gears")].value = 6
    gears.value = 7
    root.save(file)
else:
    from paramdb import ParamDataclass, ParamDB, ParamDict, ParamList

    class Joint(ParamDataclass):
        angle: float

    class Arm(ParamDataclass):
        reach: float
        joints: ParamList[Joint]

    def shape(x):
        if isinstance(x, (int, float)):
            return repr(x)
        inner = (
            [x[f.name] for f in fields(x)]
            if isinstance(x, ParamDataclass)
            else x.values()
            if hasattr(x, "values")
            else x
        )
        return f"{type(x).__name__}({' '.join(map(shape, inner))})"

    db = ParamDB(file)
    if job == "start":
        db.commit(
            "start", ParamDict(a1=Arm(reach=1.0, joints=ParamList([Joint(angle=1.0)])))
        )
    print(shape(db.load()))
