/** Puts items into groups, by being told which two belong together. */
export class Groups<Item> {
  private readonly leaders = new Map<Item, Item>();

  join(one: Item, other: Item): void {
    const [leader, otherLeader] = [this.leaderOf(one), this.leaderOf(other)];
    if (leader !== otherLeader) this.leaders.set(otherLeader, leader);
  }

  /** The same item for all in a group. */
  leaderOf(item: Item): Item {
    let leader = item;
    while (this.leaders.has(leader)) leader = this.leaders.get(leader)!;
    if (leader !== item) this.leaders.set(item, leader);
    return leader;
  }
}
