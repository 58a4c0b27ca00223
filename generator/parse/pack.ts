/** The state of `#pragma pack`. As in the compilers, a malformed pragma changes nothing. */
export class PackStack {
  /** The largest alignment that a member may have, or 0 for any. */
  value = 0;
  readonly #saved: { label?: string; value: number }[] = [];

  constructor(private readonly clang: () => boolean) {}

  /** Applies `#pragma pack(words)`. */
  apply(words: readonly string[]): void {
    const number = words.find((word) => /^\d/.test(word));
    const value =
      number === undefined
        ? undefined
        : Number(number.replace(/[ul]+$/i, "").replace(/^0(?=\d)/, "0o"));
    if (value !== undefined && ![0, 1, 2, 4, 8, 16].includes(value)) return;
    const [action, label] = words.filter((word) => word && word !== number);
    if (action === undefined) {
      this.value = value ?? 0;
    } else if (action === "push") {
      this.#saved.push({ label, value: this.value });
      this.value = value ?? this.value;
    } else if (action === "pop") {
      this.#pop(label, value);
    }
  }

  #pop(label: string | undefined, value: number | undefined): void {
    if (value !== undefined && !this.clang()) return;
    const found = label ? this.#saved.findLastIndex((entry) => entry.label === label) : -1;
    // For a label that was never pushed, gcc pops one entry and clang none.
    const index = found >= 0 || (label && this.clang()) ? found : this.#saved.length - 1;
    if (index >= 0) this.value = this.#saved.splice(index)[0].value;
    this.value = value ?? this.value;
  }
}
