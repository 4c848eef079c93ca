// Speaking numbers and times. A phrase is worked out afresh for each of its words, while the one
// before it plays, so no list of words takes up RAM.
import { check, fail, isConstant } from "../intrinsics";
import { startWord, useChannelForSentences, wordEnds } from "./sentences";
import type { StoredVoice } from "./voices";

interface Vocabulary {
  readonly ones: readonly StoredVoice[];
  readonly tens?: readonly StoredVoice[];
  readonly hundred?: StoredVoice;
  readonly thousand?: StoredVoice;
  readonly oh?: StoredVoice;
  readonly oClock?: StoredVoice;
  readonly hours?: StoredVoice;
  readonly minutes?: StoredVoice;
}

/** A word is an index into `ones`, or one of these. */
enum Word {
  Twenty = 100,
  Hundred = 110,
  Thousand,
  Oh,
  OClock,
  Hours,
  Minutes,
  None,
}

/** `ones` has this length if twenty is "two ten", as in Chinese. */
const ZERO_TO_TEN = 11;
const ZERO_TO_NINETEEN = 20;

let wordsToPass: i8 = 0;
let found: u8 = Word.None;

function seek(position: u4): void {
  wordsToPass = position;
  found = Word.None;
}

function utter(word: u8): void {
  if (wordsToPass-- === 0) found = word;
}

function countsInTens(words: Vocabulary): boolean {
  return words.tens === undefined && words.ones.length === ZERO_TO_TEN;
}

/** The first number that the words cannot name, and that is therefore read digit by digit. */
function limitOf(words: Vocabulary): number {
  if (words.tens === undefined && !countsInTens(words)) return words.ones.length;
  if (words.hundred === undefined) return 100;
  if (words.thousand === undefined) return 1000;
  return countsInTens(words) ? 10000 : 1000000;
}

function utterBelowHundred(value: u8, words: Vocabulary, followsHundreds: boolean): void {
  const tens: u4 = value / 10;
  const ones: u4 = value % 10;
  if (countsInTens(words) && tens !== 0) {
    if (tens > 1 || followsHundreds) utter(tens);
    utter(10);
  } else if (value < words.ones.length) {
    utter(value);
    return;
  } else utter(Word.Twenty + tens - 2);
  if (ones !== 0) utter(ones);
}

function utterBelowThousand(value: u12, words: Vocabulary, followsThousands: boolean): void {
  const hundreds: u4 = value / 100;
  const rest: u8 = value % 100;
  if (hundreds !== 0) {
    utter(hundreds);
    utter(Word.Hundred);
  }
  if (rest === 0) return;
  const isInside = hundreds !== 0 || followsThousands;
  // Chinese says "zero" for the places that are left out.
  if (countsInTens(words) && isInside && (hundreds === 0 || rest < 10)) utter(0);
  utterBelowHundred(rest, words, isInside);
}

function utterDigits(value: u20): void {
  let place: u20 = 1;
  while (place * 10 <= value) place *= 10;
  for (; place !== 0; place /= 10) utter((value / place) % 10);
}

function utterNumber(value: u20, words: Vocabulary): void {
  if (value < words.ones.length) utter(value as u8);
  else if (limitOf(words) === words.ones.length || value >= limitOf(words)) utterDigits(value);
  else {
    const thousands: u12 = value / 1000;
    if (thousands !== 0) {
      utterBelowThousand(thousands, words, false);
      utter(Word.Thousand);
    }
    utterBelowThousand(value % 1000, words, thousands !== 0);
  }
}

/** For the parts of a time, which need none of the code for long numbers. */
function utterTwoDigits(value: u8, words: Vocabulary): void {
  if (value < limitOf(words)) utterBelowHundred(value, words, false);
  else {
    utter(value / 10);
    utter(value % 10);
  }
}

function utterTime(hours: u8, minutes: u8, words: Vocabulary): void {
  utterTwoDigits(hours, words);
  if (minutes === 0 && words.oClock !== undefined) {
    utter(Word.OClock);
    return;
  }
  if (words.hours !== undefined) utter(Word.Hours);
  if (minutes === 0) return;
  if (minutes < 10) utter(words.oh === undefined ? 0 : Word.Oh);
  utterTwoDigits(minutes, words);
  if (words.minutes !== undefined) utter(Word.Minutes);
}

function voiceOf(word: u8, words: Vocabulary): StoredVoice {
  if (word < Word.Twenty) return words.ones[word];
  if (words.tens !== undefined && word < Word.Hundred) return words.tens[word - Word.Twenty];
  if (words.hundred !== undefined && word === Word.Hundred) return words.hundred;
  if (words.thousand !== undefined && word === Word.Thousand) return words.thousand;
  if (words.oh !== undefined && word === Word.Oh) return words.oh;
  if (words.oClock !== undefined && word === Word.OClock) return words.oClock;
  if (words.hours !== undefined && word === Word.Hours) return words.hours;
  return words.minutes ?? words.ones[0];
}

function checkVocabulary(words: Vocabulary): void {
  if (!isConstant(words.ones.length)) return;
  const fewest = words.tens === undefined ? 10 : ZERO_TO_NINETEEN;
  if (words.ones.length < fewest || words.ones.length > Word.Twenty) {
    fail(
      "bad-option",
      `'ones' has ${words.ones.length} voices, but needs from ${fewest} to 100.`,
      "List a voice for each number from zero up: to nine, or to nineteen if there are 'tens'.",
    );
  }
}

/** `phrase` utters the whole phrase each time it is called. */
async function speak(channel: u4, words: Vocabulary, phrase: () => void): Promise<boolean> {
  for (let position: u4 = 0; ; position++) {
    seek(position);
    phrase();
    const word = found;
    if (position !== 0 && !(await wordEnds(channel))) return false;
    if (word === Word.None) return true;
    startWord(channel, voiceOf(word, words));
  }
}

export async function sayNumber(
  channel: number,
  value: number,
  words: Vocabulary,
): Promise<boolean> {
  useChannelForSentences(channel);
  checkVocabulary(words);
  check(value >= 0 && value <= 999999, "bad-argument", "`sayNumber` takes 0 to 999999.");
  const spoken = value as u20;
  return await speak(channel as u4, words, () => utterNumber(spoken, words));
}

export async function sayTime(
  channel: number,
  hours: u8,
  minutes: u8,
  words: Vocabulary,
): Promise<boolean> {
  useChannelForSentences(channel);
  checkVocabulary(words);
  check(hours < 100 && minutes < 100, "bad-argument", "`sayTime` takes 0 to 99 for each part.");
  return await speak(channel as u4, words, () => utterTime(hours, minutes, words));
}
