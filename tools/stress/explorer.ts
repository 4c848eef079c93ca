// The search. Whenever a gesture reaches something new, the machine's state is kept as a
// checkpoint, and later plays go on from the checkpoints that have been tried least. So a state that
// takes ten right moves costs ten short searches, and not one that must get all ten right at once.
import { CLOCK_HZ, CYCLES_PER_MS } from "../../chip/parts.ts";
import type { Input } from "../../runtime/inputs/input.ts";
import type { MachineSnapshot } from "../../runtime/machine.ts";
import { Coverage } from "./coverage.ts";
import type { Dice } from "./dice.ts";
import { endOf, inputsOf, type Play, type Step, stepsOf } from "./play.ts";
import { leaveAlone } from "./rest.ts";
import type { Rig } from "./rig.ts";
import type { Symptom } from "./symptom.ts";
import type { Toddler } from "./toddler.ts";

/** The share of plays that start from power-on, with other noise in RAM. */
const FRESH_SHARE = 0.12;
/** The share of the time for plays of one plain move, which are the quickest way to get further. */
const STEPPING_SHARE = 0.3;
/** A checkpoint with news only in the library starts as if it had been tried this often. */
const LIBRARY_HANDICAP = 8;
const MOST_GESTURES = 12;
/** Time for a key's release to be debounced and acted on. */
const REACTION = 40 * CYCLES_PER_MS;
/** Waiting for the toy to sleep may take this share of the time, and its long form half of that. */
const WAITING_SHARE = 0.4;
const SHORT_WAIT = 10 * CLOCK_HZ;
const MOST_CHECKPOINTS = 2000;

interface Checkpoint extends Play {
  readonly snapshot: MachineSnapshot;
  visits: number;
}

/** Where the search sends what it sees. */
export interface Witness {
  /** Whether a symptom is neither known already nor allowed. */
  isNews(symptom: Symptom): boolean;
  note(symptom: Symptom, play: Play): void;
}

export class Explorer {
  readonly coverage: Coverage;
  inputCount = 0;
  private readonly checkpoints: Checkpoint[] = [];
  private play: { seed: number; inputs: Input[] } = { seed: 0, inputs: [] };
  private stepped = 0;
  private readonly waited = { short: 0, long: 0 };

  constructor(
    readonly rig: Rig,
    private readonly toddler: Toddler,
    private readonly dice: Dice,
    private readonly witness: Witness,
    private readonly patience: number,
  ) {
    this.coverage = new Coverage(rig.machine);
  }

  /** The plays that reached something new, the latest first. */
  get discoveries(): Play[] {
    return this.checkpoints.toReversed();
  }

  /** Switches the toy on, and does nothing. */
  leaveUntouched(): void {
    this.begin({ seed: 0, inputs: [] });
    this.runTo(REACTION);
    this.wait();
  }

  /** Repeats a play that got far in another build, to go on from where it ends. */
  follow(play: Play): void {
    this.begin(play);
    this.inputCount += play.inputs.length;
    this.runTo(endOf(play.inputs) + REACTION);
  }

  /** One short play, which ends early once the rig's time reaches `limit`. */
  visit(limit: number): void {
    const { rig, dice, toddler } = this;
    if (this.checkpoints.length > 0 && this.stepped < rig.cycles * STEPPING_SHARE && this.step())
      return;
    if (this.checkpoints.length === 0 || dice.chance(FRESH_SHARE)) {
      this.begin({ seed: dice.between(0, 9999), inputs: inputsOf(toddler.atPowerOn()) });
      this.runTo(endOf(this.play.inputs) + 1);
    } else this.resume();
    for (let left = dice.spread(1, MOST_GESTURES); left > 0; left--) {
      if (rig.hasFailed || rig.cycles >= limit) break;
      this.pause();
      if (!rig.hasFailed) this.perform(this.nextGesture());
    }
    if (this.waited.short <= (rig.cycles * WAITING_SHARE) / 2) this.wait();
  }

  /** One plain move from a checkpoint. False if the toy has no controls. */
  private step(): boolean {
    const { rig } = this;
    const [steps, start] = [this.toddler.shortGesture(), rig.cycles];
    if (steps.length === 0) return false;
    this.resume();
    rig.runTo(rig.now + this.dice.time(1, 1000), true);
    this.perform(steps);
    this.stepped += rig.cycles - start;
    return true;
  }

  private resume(): void {
    const checkpoint = this.dice.weighted(this.checkpoints, ({ visits }) => 1 / (1 + visits) ** 2);
    checkpoint.visits++;
    this.begin(checkpoint, checkpoint.snapshot);
  }

  private begin({ seed, inputs }: Play, snapshot?: MachineSnapshot): void {
    this.play = { seed, inputs: [...inputs] };
    this.rig.start(this.play, snapshot);
  }

  /** At times it is a stretch of this play again: a game asks for that, and it gets past an address. */
  private nextGesture(): Step[] {
    const { dice } = this;
    const { inputs } = this.play;
    if (inputs.length === 0 || !dice.chance(0.15)) return this.toddler.anyGesture();
    const recent = inputs.slice(-dice.spread(1, 16));
    const steps = stepsOf(recent.filter(({ action }) => action === "press" || action === "set"));
    return steps.length > 0 ? steps.with(0, { ...steps[0], after: 0 }) : this.toddler.anyGesture();
  }

  /** A pause ends when the toy halts, as nothing could happen in the rest of it. */
  private pause(): void {
    if (this.rig.runTo(this.rig.now + this.toddler.pause(), true)) this.wait();
    else this.look();
  }

  private perform(steps: readonly Step[]): void {
    const start = (Math.floor(this.rig.now / CYCLES_PER_MS) + 1) * CYCLES_PER_MS;
    const inputs = inputsOf(steps, start);
    this.rig.add(inputs);
    this.play.inputs.push(...inputs);
    this.inputCount += inputs.length;
    this.runTo(endOf(inputs) + (this.dice.chance(0.8) ? REACTION : 1));
  }

  private runTo(cycle: number): void {
    this.rig.runTo(cycle);
    this.look();
  }

  /** A short wait shows whether the long one, which alone can convict the toy, is worth its time. */
  private wait(): void {
    const { rig, waited, witness } = this;
    if (rig.hasFailed) return;
    const timed = (kind: keyof typeof waited, patience: number) => {
      const start = rig.cycles;
      const rest = leaveAlone(rig, patience);
      waited[kind] += rig.cycles - start;
      return rest;
    };
    const isShort = this.patience > SHORT_WAIT;
    let { state, symptoms } = timed("short", isShort ? SHORT_WAIT : this.patience);
    if (isShort && (state === "awake" || state === "dozing")) {
      // A suspect may go into debt for one long wait.
      const credit = symptoms.some((symptom) => witness.isNews(symptom)) ? this.patience : 0;
      const hasTime = waited.long <= (rig.cycles * WAITING_SHARE) / 2 + credit;
      ({ state, symptoms } = hasTime ? timed("long", this.patience) : { state, symptoms: [] });
    }
    this.report(symptoms);
    this.look();
  }

  private look(): void {
    const { rig, checkpoints } = this;
    this.report(rig.symptoms());
    const news = this.coverage.takeNews();
    if (!news || rig.hasFailed) return;
    if (checkpoints.length === MOST_CHECKPOINTS) checkpoints.shift();
    const visits = news === "library" ? LIBRARY_HANDICAP : 0;
    checkpoints.push({ ...this.playSoFar(), snapshot: rig.machine.save(), visits });
  }

  private report(symptoms: readonly Symptom[]): void {
    for (const symptom of symptoms)
      if (this.witness.isNews(symptom)) this.witness.note(symptom, this.playSoFar());
  }

  private playSoFar(): Play {
    return { seed: this.play.seed, inputs: [...this.play.inputs] };
  }
}
