/** The JavaScript side of sunward-edges.c. */
export class EdgeCounter extends Native("xs_sunward_edges_destructor") {
  constructor(pin: number) {
    super();
    native("xs_sunward_edges_open").call(this, pin);
  }

  take(): number {
    return native("xs_sunward_edges_take").call(this) as number;
  }

  takeLevels(): number {
    return native("xs_sunward_edges_take_levels").call(this) as number;
  }
}
