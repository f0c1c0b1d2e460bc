export interface Question {
  readonly place: "file line" | "status line";
  readonly label: string;
  readonly reply: string;
  /** An index in the reply. Without one, the cursor stays in the text. */
  readonly cursor?: number;
}

/** What shows for a while over the editor's state. */
export interface Overlay {
  /** On the file line. */
  readonly message?: string;
  /** In place of the status line. */
  readonly status?: string;
  readonly question?: Question;
  /** The number of the buffer that is chosen in the buffer list. */
  readonly choice?: number;
}
