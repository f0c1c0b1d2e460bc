import type { ObjectCode } from "../bytecode/object-code";
import type { Library } from "../bytecode/signature";
import { programError } from "../errors/errors";
import { upcase } from "../values/characters/letter-case";
import type { Value } from "../values/value";
import { LinkedModule, type LinkedRoutine } from "./linked";
import type { MachineHost } from "./machine";
import type { VirtualMachine } from "./virtual-machine";

/** What the frame beneath all others belongs to. It gives text and numbers their defaults at the prompt. */
export const NO_PROGRAM: ObjectCode = {
  name: "",
  type: "program",
  constants: [],
  commons: [],
  publics: [],
  routines: [
    {
      name: "",
      scope: "main",
      isFunction: false,
      argCount: 0,
      varArgs: false,
      byValue: [],
      variables: [],
      code: [],
      lines: [],
      tries: [],
    },
  ],
};

/** The programs that a session has loaded. */
export class Programs {
  /** Changes when a name may have come to mean another program. */
  version = 0;
  private readonly modules = new WeakMap<ObjectCode, LinkedModule>();
  private readonly named = new Map<string, LinkedModule>();

  constructor(
    private readonly host: MachineHost,
    private readonly library: Library,
  ) {}

  link(object: ObjectCode): LinkedModule {
    let module = this.modules.get(object);
    if (!module) this.modules.set(object, (module = new LinkedModule(object, this.library)));
    return module;
  }

  find(name: string): LinkedModule {
    let module = this.named.get(name);
    if (module) return module;
    if (name === "")
      throw programError("INVALID_CALL_NAME", "The name of the program to call is a null string");
    const object = this.host.catalogue.find(upcase(name));
    if (!object) throw programError("NOT_FOUND", `${upcase(name)} is not in the catalogue`);
    this.named.set(name, (module = this.link(object)));
    return module;
  }

  /** The body of a module that is to be called. */
  callable(program: ObjectCode | string): LinkedRoutine {
    const { main, object } = typeof program === "string" ? this.find(program) : this.link(program);
    if (object.type === "class") throw programError("IS_CLASS", `${object.name} is a class: use OBJECT()`);
    return main;
  }

  forget(): void {
    this.named.clear();
    this.version++;
  }
}

/** Remembers what one CALL last called, which saves looking the name up. */
export class CallSite {
  private name: Value | undefined = undefined;
  version = -1;
  callee: LinkedRoutine | undefined = undefined;

  find(vm: VirtualMachine, name: Value): LinkedRoutine {
    if (name !== this.name || vm.programs.version !== this.version) {
      this.callee = vm.programs.callable(vm.text(name));
      this.name = name;
      this.version = vm.programs.version;
    }
    return this.callee!;
  }
}
