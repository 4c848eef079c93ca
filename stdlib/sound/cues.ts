// Cue points. A voice's place is followed by adding up its PH, not by reading the chip's pointer:
// that holds at any rate, in flash, and with the vendor's encoder, whose streams have other lengths.
import { everyMillisecond } from "../clock";
import { EventSource } from "../event";
import { asset, chip, constant, requireSetup } from "../intrinsics";
import { eachRound } from "../scheduler";
import { channelCleared, isHeld, usesPause } from "./channels";
import { ACTIVE_CHANNELS } from "./mixer";
import { type StoredVoice, voiceStarted } from "./voices";

/** Places are sums of PH over milliseconds. */
interface Cues {
  /** From each cue's predecessor to it, then from the last one to the voice's end. */
  readonly distances: readonly i32[];
  /** Each one's number among all the voice's cues. */
  readonly numbers: readonly u8[];
}

const NOWHERE = 15;

class CueWatcher {
  readonly events = new EventSource();
  lastCue: u8 = 0;
  private channel: u4 = NOWHERE;
  private ph: u12 = 0;
  private next: u8 = 0;
  private distance: i32 = 0;
  private pendingMs: u16 = 0;

  constructor(
    private readonly id: number,
    private readonly cues: Cues,
  ) {}

  link(): void {
    everyMillisecond(() => {
      this.pendingMs++;
    });
    channelCleared.add((channel: u4) => {
      if (channel === this.channel) this.channel = NOWHERE;
    });
    voiceStarted.add((channel: u4, id: u12, ph: u12) => {
      if (id === this.id) this.follow(channel, ph);
    });
    eachRound.add(() => this.advance());
  }

  private follow(channel: u4, ph: u12): void {
    this.channel = channel;
    this.ph = ph;
    this.next = 0;
    this.distance = this.cues.distances[0];
    this.pendingMs = 0;
  }

  private advance(): void {
    if (this.channel === NOWHERE) return;
    if (usesPause.value !== 0 && isHeld[this.channel]) {
      this.pendingMs = 0;
      return;
    }
    for (; this.pendingMs !== 0; this.pendingMs--) this.distance -= this.ph;
    // Once the voice has ended, every cue that is left is due.
    const hasEnded = !chip.test("SP", this.channel);
    if (this.distance > 0 && !hasEnded) return;

    if (this.next < this.cues.numbers.length) {
      this.lastCue = this.cues.numbers[this.next++];
      this.distance += this.cues.distances[this.next];
      this.events.fire();
    } else if (hasEnded) this.channel = NOWHERE;
    else if (chip.test("SNHP", this.channel)) {
      // It loops: the head is over and a lap of the tail has begun.
      this.next = 0;
      this.distance += this.cues.distances[0];
    }
  }
}

export function onCue(
  sound: StoredVoice,
  handler: (cue: u8) => unknown,
  options?: MarkOptions,
): void {
  requireSetup("Attaching a handler");
  const id = constant(sound.id, "The voice");
  const watcher = new CueWatcher(id, asset<Cues>("cues", id, options?.label, ACTIVE_CHANNELS));
  watcher.link();
  const whenBusy = options?.whenBusy ?? "restart";
  watcher.events.attach(() => handler(watcher.lastCue), [sound, ".onCue"], whenBusy);
}
