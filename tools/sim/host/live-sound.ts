import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { SAMPLE_RATE } from "../../../runtime/output/speaker.ts";
import { packageRoot } from "../../host/package-root.ts";
import type { SoundOutput } from "../../live/simulator.ts";

/** A command that plays 16-bit mono samples from its standard input. */
export type Player = readonly [command: string, ...args: string[]];

const RATE = String(SAMPLE_RATE);
/** Sent ahead of a sound, so that a late frame does not leave the device with nothing to play. */
const LEAD = new Uint8Array(2 * Math.round(0.07 * SAMPLE_RATE));
/** Longer silence is not sent. That lets the player catch up, so the delay never builds. */
const LONGEST_SILENCE = SAMPLE_RATE / 2;
/** A player that is this far behind misses what comes next. */
const MOST_QUEUED_BYTES = SAMPLE_RATE / 2;

// prettier-ignore
function usualPlayers(): Player[] {
  return [
    [process.execPath, join(packageRoot(), "tools", "sim", "host", "play.mjs"), RATE],
    ["paplay", "--raw", "--format=s16le", "--channels=1", `--rate=${RATE}`, "--latency-msec=60"],
    ["aplay", "-q", "-t", "raw", "-f", "S16_LE", "-c", "1", "-r", RATE, "--buffer-time=100000"],
    ["play", "-q", "--buffer", "2048", "-t", "raw", "-e", "signed", "-b", "16", "-c", "1", "-r", RATE, "-"],
  ];
}

/**
 * Plays through the first player that keeps running. Each is a process of its own, so that a sound
 * driver can neither write on the screen nor take the simulator down with it.
 */
export class LiveSound implements SoundOutput {
  private readonly untried: Player[];
  private child: ChildProcess | undefined;
  private silentFor = Infinity;

  constructor(players: readonly Player[] = usualPlayers()) {
    this.untried = [...players];
  }

  /** The first call starts the search, so a simulator that stays muted opens no device. */
  get isAvailable(): boolean {
    if (!this.child) this.startNext();
    return this.child !== undefined;
  }

  write(samples: Int16Array): void {
    const input = this.child?.stdin;
    const wasResting = this.silentFor > LONGEST_SILENCE;
    this.silentFor = samples.some((sample) => sample !== 0) ? 0 : this.silentFor + samples.length;
    if (!input || this.silentFor > LONGEST_SILENCE || input.writableLength > MOST_QUEUED_BYTES)
      return;
    if (wasResting) input.write(LEAD);
    input.write(new Uint8Array(samples.slice().buffer));
  }

  close(): void {
    this.untried.length = 0;
    this.child?.stdin?.destroy();
    this.child?.kill();
  }

  private startNext(): void {
    const player = this.untried.shift();
    if (!player) return;
    const [command, ...args] = player;
    const child = spawn(command, args, { stdio: ["pipe", "ignore", "ignore"], windowsHide: true });
    const giveUp = () => {
      if (this.child === child) this.child = undefined;
    };
    this.child = child.on("error", giveUp).on("exit", giveUp);
    child.stdin?.on("error", giveUp);
  }
}
