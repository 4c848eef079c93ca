// Voices one after another on one channel.
import { chip, currentCoroutine, isConstant, mustFinish, suspend } from "../intrinsics";
import { eachRound, progress } from "../scheduler";
import {
  channelCleared,
  isHeld,
  listenerOf,
  roundsOfGrace,
  useChannel,
  usesPause,
  usesSentences,
} from "./channels";
import { ACTIVE_CHANNELS } from "./mixer";
import { startVoice, type StoredVoice } from "./voices";

/** Long enough for the speaker to get a turn, so it runs out only if that task was stopped. */
const GRACE_ROUNDS = 2;

function useUpGrace(): void {
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) {
    if (roundsOfGrace[channel] === 0 || chip.test("SP", channel)) continue;
    roundsOfGrace[channel]--;
    progress();
  }
}

function endGrace(channel: u4): void {
  roundsOfGrace[channel] = 0;
}

export function useChannelForSentences(channel: number): void {
  useChannel(channel);
  usesSentences.include(1);
  eachRound.add(useUpGrace);
  channelCleared.add(endGrace);
}

export function startWord(channel: u4, word: StoredVoice): void {
  startVoice(channel, word, word.ph, false);
  roundsOfGrace[channel] = GRACE_ROUNDS;
}

/** Waits for the word just started. Resolves to false if it is stopped or replaced. */
export async function wordEnds(channel: u4): Promise<boolean> {
  const listener = listenerOf(currentCoroutine());
  listener.listenTo(channel);
  for (;;) {
    await suspend();
    // Rounds follow each other at once, not a millisecond apart, so the next word leaves no gap.
    if (usesPause.value === 0 || !isHeld[channel]) progress();
    if (listener.wasCutOff()) return false;
    if (chip.test("SP", channel)) continue;
    endGrace(channel);
    return true;
  }
}

export async function say(channel: number, words: readonly StoredVoice[]): Promise<boolean> {
  useChannelForSentences(channel);
  // A new sentence replaces the last on its own channel, but must not end one on another.
  if (!isConstant(channel)) mustFinish();
  for (const word of words) {
    startWord(channel as u4, word);
    if (!(await wordEnds(channel as u4))) return false;
  }
  return true;
}
