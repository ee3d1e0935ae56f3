import {
  compareValues,
  type Finding,
  type Plain,
  type Related,
  type Subject,
  type Validator,
  type ValidatorContext,
  valueKey,
} from "../../lib/plugin/mod.ts";

/** From this many on, a message does not list the choices. */
const TOO_MANY = 20;

function choicesOf(choices: Plain, context: ValidatorContext): Plain[] {
  if (!Array.isArray(choices)) throw context.error("choices must be a list");
  return choices.map((choice) => context.literal(choice));
}

/** A value, or each element of an array, must be one of a list. */
export const choice: Validator = {
  name: "choice",
  options: ["choices"],
  compile({ choices }, context) {
    const list = choicesOf(choices, context);
    const allowed = new Set(list.map(valueKey));
    const stray = (value: Plain): Plain | undefined =>
      Array.isArray(value)
        ? value.map(stray).find((item) => item !== undefined)
        : allowed.has(valueKey(value))
        ? undefined
        : value;
    return (value, subject) => {
      const found = stray(value);
      if (found === undefined) return undefined;
      const listed = list.length < TOO_MANY
        ? ` ${list.map((_, i) => context.show("choices", i)).join(", ")}`
        : "";
      const labels = subject.labels && ` for labels ${subject.labels}`;
      return `${subject.name} "${subject.show(found)}" must be in list of ` +
        `choices${listed}${labels}.`;
    };
  },
  grid: ({ choices }, context) => choicesOf(choices, context),
};

const ORDERS: Record<string, number> = {
  equal_to: 0,
  less_than: -1,
  greater_than: 1,
};

function readCondition(is: Plain | undefined, context: ValidatorContext) {
  const isMap = is?.constructor === Object;
  const parts = isMap ? Object.entries(is as object) : [["equal_to", is]];
  const [operator, operand] = (parts[0] ?? []) as [string, Plain];
  if (
    parts.length !== 1 || !Object.hasOwn(ORDERS, operator) ||
    operand === undefined
  ) {
    const known = Object.keys(ORDERS).join(", ");
    throw context.error(`"is" must be a value, or exactly one of ${known}`);
  }
  const keys = isMap ? [operator] : [];
  return {
    text: () => `${operator.replace("_", " ")} ${context.show("is", ...keys)}`,
    holds(other: Related, value: Plain): boolean {
      const wanted = other.literal?.(operand) ?? operand;
      return Math.sign(compareValues(value, wanted)) === ORDERS[operator] ||
        (operator === "equal_to" && valueKey(value) === valueKey(wanted));
    },
  };
}

function shapeOf(value: Plain): number[] {
  return Array.isArray(value) ? [value.length, ...shapeOf(value[0])] : [];
}

function shapeText(value: Plain): string {
  const shape = shapeOf(value);
  return `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
}

/** Applies `then` or `otherwise`, by the value of another parameter. */
export const when: Validator = {
  name: "when",
  options: ["param", "is", "then", "otherwise"],
  compile({ param, is }, context) {
    if (typeof param !== "string") throw context.error("param must be a name");
    context.refer(param);
    const condition = readCondition(is, context);
    const [then, otherwise] = ["then", "otherwise"].map(context.nested);
    return (whole, subject) => {
      const found: Finding[] = [];
      const element: Subject = {
        get name() {
          return subject.name;
        },
        labels: "",
        show: (value) => subject.show(value),
        related: (name) => subject.related(name),
      };

      function visit(other: Related, test: Plain, value: Plain, at: number[]) {
        if (Array.isArray(test)) {
          if (Array.isArray(value) && value.length === test.length) {
            test.forEach((item, i) => visit(other, item, value[i], [...at, i]));
            return;
          }
          const shapes = `${shapeText(other.value)} ${shapeText(whole)}`;
          found.push({
            message: `Shape mismatch between parameters: ${shapes}`,
          });
          return;
        }
        const holds = condition.holds(other, test);
        const branch = holds ? then : otherwise;
        const index = at.length > 0 ? `[index=${at.join(", ")}]` : "";
        for (const inner of branch(value, index ? element : subject) ?? []) {
          found.push({
            level: inner.level,
            message: `When ${other.name}${other.labels}${index} is ` +
              `${holds ? "" : "not "}${condition.text()}, ${subject.name}` +
              `${subject.labels}${index} value is invalid: ${inner.message}`,
          });
        }
      }

      for (const other of subject.related(param)) {
        visit(other, other.value, whole, []);
      }
      return found.length > 0 ? found : undefined;
    };
  },
};
