// Instances of CLASS modules.
import { programError, QmError } from "../errors/errors";
import type { Cell } from "../values/cell";
import { upcase } from "../values/characters/letter-case";
import { release, Resource, retain, type Value } from "../values/value";
import { describeError } from "./describe-error";
import { borrow, type Frame } from "./frame";
import type { LinkedModule, LinkedRoutine } from "./linked";
import { matrixIn } from "./matrices";
import type { VirtualMachine } from "./virtual-machine";

type Argument = Cell | Value;

export class Instance extends Resource {
  readonly typeName = "object";
  readonly vartype = 15;
  /** Searched in order for the names that this object lacks. */
  private readonly parents: Instance[] = [];
  private destroyed = false;

  constructor(
    private readonly vm: VirtualMachine,
    readonly module: LinkedModule,
    /** Holds the object's variables. */
    readonly body: Frame,
  ) {
    super();
    body.object = this;
  }

  /** This object, then all it inherits from, depth first. */
  lineage(): Instance[] {
    return this.parents.length === 0 ? [this] : [this, ...this.parents.flatMap((parent) => parent.lineage())];
  }

  inherit(parent: Instance): void {
    if (parent.lineage().includes(this))
      throw programError("DATATYPE.INVALID", "An object cannot inherit from itself");
    retain(parent);
    this.parents.push(parent);
  }

  disinherit(parent: Instance): void {
    const index = this.parents.indexOf(parent);
    if (index >= 0) release(this.parents.splice(index, 1)[0]);
  }

  routine(name: string, asFunction: boolean): LinkedRoutine | undefined {
    return (asFunction ? this.module.publicFunctions : this.module.publicSubroutines).get(name);
  }

  open(routine: LinkedRoutine, count: number): Frame {
    const frame = this.vm.open(routine, count, routine.routine.isFunction);
    frame.shareWith(this.body);
    return frame;
  }

  run(routine: LinkedRoutine, args: readonly Argument[]): Value {
    return this.vm.runWith(this.open(routine, args.length), args, routine.routine.isFunction);
  }

  /** For an object whose creation failed, which is owed no DESTROY.OBJECT. */
  abandon(): void {
    this.destroyed = true;
    this.body.empty();
    for (const parent of this.parents.splice(0)) release(parent);
  }

  override dispose(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    const destructor = this.routine("DESTROY.OBJECT", false);
    try {
      if (destructor) this.run(destructor, []);
    } catch (error) {
      // Whatever let go of the object has more to let go of, and cannot be stopped halfway.
      if (!(error instanceof QmError)) throw error;
      this.vm.host.terminal.error(describeError(error));
    } finally {
      this.abandon();
    }
  }
}

export function toInstance(value: Value): Instance {
  if (value instanceof Instance) return value;
  const error = programError("DATATYPE.NOT_OBJECT", "An object is needed");
  error.cause = value;
  throw error;
}

export function createObject(vm: VirtualMachine, className: string, args: readonly Argument[]): Instance {
  const module = vm.programs.find(className);
  if (module.object.type !== "class")
    throw programError("DATATYPE.NOT_OBJECT", `${module.object.name} is not a class`);
  const instance = new Instance(vm, module, vm.open(module.main, 0, false));
  const constructor = instance.routine("CREATE.OBJECT", false);
  vm.keepingAlive(instance, () => {
    try {
      vm.run(instance.body, false);
      if (constructor) instance.run(constructor, args);
    } catch (error) {
      instance.abandon();
      throw error;
    }
  });
  return instance;
}

/** Reads or sets a public variable. Gives undefined if there is none of that name. */
function accessVariable(
  vm: VirtualMachine,
  owner: Instance,
  reading: boolean,
  name: string,
  args: readonly Argument[],
): Value | undefined {
  const variable = owner.module.object.publics.find((candidate) => candidate.name === name);
  if (!variable || (!reading && args.length === 0)) return undefined;
  const subscripts = reading ? args.length : args.length - 1;
  const valueAt = (index: number) => vm.load(borrow(args[index]!));
  let cell = owner.body.cells[variable.variable]!;
  if (subscripts > 0)
    cell = matrixIn(cell).element(vm.int(valueAt(0)), subscripts > 1 ? vm.int(valueAt(1)) : undefined);
  if (reading)
    return (
      cell.peek() ??
      vm.excuse(programError("DATATYPE.UNASSIGNED", `Unassigned property ${name}`), "UNASS.WARNING", "")
    );
  if (variable.readOnly) throw programError("DATATYPE.INVALID", `${name} is a read-only property`);
  cell.set(valueAt(subscripts));
  return "";
}

function dispatch(
  vm: VirtualMachine,
  object: Instance,
  asFunction: boolean,
  name: string,
  args: readonly Argument[],
) {
  // The usual call, of the object's own member by a name that the compiler has put in upper case.
  const own = object.routine(name, asFunction);
  const direct = own ? object.run(own, args) : accessVariable(vm, object, asFunction, name, args);
  if (direct !== undefined) return direct;
  name = upcase(name);
  const lineage = object.lineage();
  for (const owner of lineage) {
    const routine = owner.routine(name, asFunction);
    const result = routine ? owner.run(routine, args) : accessVariable(vm, owner, asFunction, name, args);
    if (result !== undefined) return result;
  }
  for (const owner of lineage) {
    const fallback = owner.routine("UNDEFINED", asFunction);
    if (fallback) return owner.run(fallback, [name, ...args]);
  }
  return undefined;
}

/** Gives undefined if the object has no such member. */
export function invokeRoutine(
  vm: VirtualMachine,
  value: Value,
  asFunction: boolean,
  name: string,
  args: readonly Argument[],
): Value | undefined {
  const object = toInstance(value);
  let result: Value | undefined;
  // The routine may clear the very variable that it was called through.
  retain(object);
  try {
    return (result = dispatch(vm, object, asFunction, name, args));
  } finally {
    if (typeof result === "object") vm.keepingAlive(result, () => release(object));
    else release(object);
  }
}

/** For a call that must not use the JavaScript stack. Gives undefined where invokeMember is to be used instead. */
export function openMethod(
  vm: VirtualMachine,
  value: Value,
  name: string,
  count: number,
  asFunction: boolean,
): Frame | undefined {
  if (!vm.isDeep) return undefined;
  const object = toInstance(value);
  const member = upcase(name);
  for (const owner of object.lineage()) {
    const routine = owner.routine(member, asFunction);
    if (routine) {
      const frame = owner.open(routine, count);
      retain(object);
      frame.needExtras().onReturn.push(() => release(object));
      return frame;
    }
    if (owner.module.object.publics.some((variable) => variable.name === member)) break;
  }
  return undefined;
}

/** `object->name(args)` */
export function invokeMember(
  vm: VirtualMachine,
  value: Value,
  name: Value,
  args: Argument[],
  asFunction: boolean,
): Value {
  const result = invokeRoutine(vm, value, asFunction, vm.text(name), args);
  if (result !== undefined) return result;
  const className = toInstance(value).module.object.name;
  const kind = asFunction ? "function" : "subroutine";
  throw programError(
    "INVALID_NAME",
    `${className} has no public ${kind} or variable ${upcase(vm.text(name))}`,
  );
}
