// Finds declarations by any of their spellings.
import type {
  CommandDeclaration,
  Declaration,
  FunctionDeclaration,
  SpecialVariable,
  Topic,
} from "./declarations";

export class Words<T extends Declaration> {
  private readonly spellings = new Map<string, T>();

  constructor(readonly all: readonly T[]) {
    // A cut name gives way to any other's abbreviation or whole name.
    for (const declaration of all) {
      const { name, short: [shortest = name] = [] } = declaration;
      if (name.startsWith("Z") && name.startsWith(shortest))
        for (let length = shortest.length; length < name.length; length++)
          if (!this.spellings.has(name.slice(0, length)))
            this.spellings.set(name.slice(0, length), declaration);
    }
    for (const declaration of all)
      for (const spelling of [declaration.name, ...(declaration.short ?? [])])
        this.spellings.set(spelling, declaration);
  }

  find(word: string): T | undefined {
    return this.spellings.get(word) ?? this.spellings.get(word.toUpperCase());
  }
}

export class Vocabulary {
  readonly commands: Words<CommandDeclaration>;
  readonly functions: Words<FunctionDeclaration>;
  readonly specialVariables: Words<SpecialVariable>;

  constructor(readonly topics: readonly Topic[]) {
    this.commands = new Words(topics.flatMap((topic) => topic.commands ?? []));
    this.functions = new Words(topics.flatMap((topic) => topic.functions ?? []));
    this.specialVariables = new Words(topics.flatMap((topic) => topic.specialVariables ?? []));
  }

  command(word: string, hasArguments: boolean): CommandDeclaration | undefined {
    // H is the one abbreviation that two commands share.
    return this.commands.find(word === "H" || word === "h" ? (hasArguments ? "HANG" : "HALT") : word);
  }
}
