// A file's dictionary, as one query or one index sees it. Each item is read and compiled once.
import { CommandError } from "../../errors/command-error";
import { TranslationFiles } from "../../session/files/lookup";
import type { Session } from "../../session/session";
import { delimitedPart } from "../../values/arrays/dynamic-array";
import { upcase } from "../../values/characters/letter-case";
import { FM } from "../../values/marks";
import { type OfRecord, ofRecord } from "./current-record";
import {
  dataLocation,
  ExpressionError,
  type Field,
  isPickStyle,
  itemType,
  LocationError,
  makeField,
  parseField,
  type Source,
  UNASSOCIATED,
} from "./field";
import { RunningTotals } from "./running-totals";
import { SourceTranslator } from "./source-translator";

/** How many items may lead one to the next. */
const MAX_NESTING = 40;

/** Where items are kept: a dictionary file, or the copy that a compiled item carries. */
export interface Items {
  read(id: string): string | undefined;
  ids(): Iterable<string>;
}

export interface CompiledField {
  /** The field's value for @ID and @RECORD. */
  run: () => string;
  /** The items of the same dictionary that it was made from. */
  uses: ReadonlySet<Field>;
}

/** What the dictionaries that TRANS() and links reach have in common with the one they were reached from. */
interface Family {
  members: Map<string, Dictionary | undefined>;
  compiling: Set<Source>;
}

export class Dictionary {
  readonly totals = new RunningTotals();
  private readonly parsed = new Map<string, Field | undefined>();
  private readonly compiled = new Map<Source, CompiledField>();

  constructor(
    readonly session: Session,
    readonly items: Items | undefined,
    private readonly family: Family = { members: new Map(), compiling: new Set() },
  ) {}

  /** The field that has exactly this name. `LINK%NAME` is a field of the file that an L item leads to. */
  field(name: string): Field | undefined {
    if (!this.parsed.has(name)) {
      const definition = this.items?.read(name);
      this.parsed.set(name, definition === undefined ? this.linkedField(name) : parseField(name, definition));
    }
    return this.parsed.get(name);
  }

  /** The fields whose items are in good order, among those that name a field of the record. */
  storedFields(): Field[] {
    const isStored = (name: string) =>
      /^[DAS][^\xfe]*\xfe\d{1,9}(\xfe|$)/i.test(this.items?.read(name) ?? "");
    return [...(this.items?.ids() ?? [])].filter(isStored).map((name) => this.field(name)!);
  }

  /** The stored fields whose items put them in an association. */
  storedMembers(association: string): Field[] {
    if (association === "" || association === UNASSOCIATED) return [];
    return this.storedFields().filter((field) => field.association === association);
  }

  fieldInExpression(name: string): Field {
    try {
      const field = this.field(name) ?? this.field(upcase(name));
      if (field) return field;
    } catch (error) {
      if (!(error instanceof LocationError)) throw error;
      throw new ExpressionError(`*** Field '${name}' has a non-numeric location`);
    }
    const fault = this.items?.read(name) === undefined ? "is not defined" : "is not a data item";
    throw new ExpressionError(`*** Field '${name}' ${fault}`);
  }

  /** The dictionary of another file. */
  related(fileName: string): Dictionary | undefined {
    const { session, family } = this;
    if (!family.members.has(fileName)) {
      const file = session.state(TranslationFiles).get(`DICT ${fileName}`);
      family.members.set(fileName, file && new Dictionary(session, file, family));
    }
    return family.members.get(fileName);
  }

  /** Throws ExpressionError. */
  compile({ name, source }: Pick<Field, "name" | "source">): CompiledField {
    const known = this.compiled.get(source);
    if (known) return known;
    const { compiling } = this.family;
    if (compiling.has(source)) throw new ExpressionError(`*** Field '${name}' is defined in terms of itself`);
    if (compiling.size >= MAX_NESTING)
      throw new ExpressionError("*** Dictionary items are nested too deeply");
    compiling.add(source);
    try {
      const translator = new SourceTranslator(this);
      const evaluate = translator.builder.finish(
        `dictionary item ${name}`,
        translator.translate(name, source),
      );
      const { vm } = this.session;
      const compiled = { run: () => vm.text(evaluate()), uses: translator.builder.uses };
      this.compiled.set(source, compiled);
      return compiled;
    } finally {
      compiling.delete(source);
    }
  }

  /** Gives a field's value in a record. Stored data is taken straight from it, without the VM. */
  reader(field: Field): OfRecord<string> {
    const location = dataLocation(field);
    if (location === undefined) return ofRecord(this.session, this.compile(field).run);
    return location === 0 ? (id) => id : (_, record) => delimitedPart(record, FM, location);
  }

  /** An EVAL expression. It is shown as the first stored field that it uses is. */
  expressionField(text: string): Field {
    const field: Field = { ...makeField(text, { kind: "expression", text }, "10L"), type: "I" };
    const model = this.firstStoredField(field);
    if (!model) return field;
    const { conversion, format, multivalued, association } = model;
    if (isPickStyle(model)) return { ...field, format: "", multivalued, association };
    return { ...field, conversion, format, multivalued, association };
  }

  private firstStoredField(field: Pick<Field, "name" | "source">): Field | undefined {
    return [...this.compile(field).uses].find((used) => used.type !== "I" && used.type !== "C");
  }

  private linkedField(name: string): Field | undefined {
    const split = name.indexOf("%");
    const link = name.slice(0, split);
    const definition = split > 0 ? this.items?.read(link) : undefined;
    if (definition === undefined || itemType(definition) !== "L") return undefined;
    const [, text = "", file = ""] = definition.split(FM, 3);
    const other = this.related(file);
    if (!other) throw new CommandError(`Cannot open ${file} dictionary for link ${link}`);
    const targetName = name.slice(split + 1);
    const target = other.field(targetName) ?? other.field(upcase(targetName));
    if (!target) throw new CommandError(`Link item ${link} not found`);
    const key: Source = { kind: "expression", text };
    const association = this.firstStoredField({ name: link, source: key })?.association ?? "";
    return {
      ...target,
      name,
      type: "I",
      source: { kind: "link", key, file, target },
      multivalued: true,
      association,
    };
  }
}
