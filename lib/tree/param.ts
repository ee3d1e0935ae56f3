// `Param` makes its own subclasses, but a module cannot import what extends its
// class: the subclass would be evaluated first. So the two abstract classes, in
// nodes/base.ts and nodes/container.ts, make nodes through `make`, which is set
// here. Each concrete class imports this file back, so that it works alone. That
// is the tree's one import circle, and it loads in any order, because nothing in
// it uses another part of it until it is called. Import `Param` from here.
import { make } from "./nodes/base.ts";
import { fromPlain } from "./nodes/from_plain.ts";
import { ParamList } from "./nodes/list.ts";
import { makeScalar } from "./nodes/scalar.ts";
import { setMembers } from "./nodes/set_members.ts";
import { ParamStruct } from "./nodes/struct.ts";

export { Param } from "./nodes/base.ts";

make.fromPlain = fromPlain;
make.members = setMembers;
make.scalar = makeScalar;
make.list = (items) =>
  Object.assign(new ParamList(items), { _isConstructed: false });
make.struct = (members) => new ParamStruct(members);
