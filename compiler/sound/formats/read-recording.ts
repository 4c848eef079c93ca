import { badSoundFile, EXPORT_AGAIN } from "../problem.ts";
import { isMp3, skipId3 } from "./mp3-frames.ts";
import { readMp3 } from "./mp3.ts";
import { type Recording, tagAt } from "./recording.ts";
import { isWav, readWav } from "./wav-reader.ts";

/** What else people bring, by how it begins. */
const OTHER_FILES: readonly (readonly [start: RegExp, kind: string, help?: string])[] = [
  [/^MThd|^RIFF....RMID/s, "a MIDI file", "Use `melody()` and `playMelody()` for MIDI files."],
  [/^RIFF....NQST/s, "one of the vendor's closed containers", "Use the WAV that it was made from."],
  [/^OggS/, "an Ogg file"],
  [/^fLaC/, "a FLAC file"],
  [/^FORM....AIF/s, "an AIFF file"],
  [/^....ftyp/s, "an MP4 or M4A file"],
  [/^caff/, "a CAF file"],
  [/^#!AMR/, "an AMR file"],
  [/^\.snd/, "an AU file"],
  [/^riff/, "a Wave64 file"],
  [/^0&\xb2u/, "a WMA file"],
  [/^.E\xdf\xa3/s, "a WebM or Matroska file"],
  [/^\xff[\xf1\xf9]/, "an AAC file"],
  [/^version http/, "a Git LFS pointer", "Fetch the real file with git lfs pull."],
];

function otherKind(bytes: Uint8Array): (typeof OTHER_FILES)[number] | undefined {
  const start = tagAt(bytes, 0, 16);
  return OTHER_FILES.find(([signature]) => signature.test(start));
}

export function isSoundFile(bytes: Uint8Array): boolean {
  const content = skipId3(bytes);
  return isWav(content) || (!otherKind(content) && isMp3(content));
}

/** Reads a WAV or MP3 file, whatever its name says. Throws a SoundError if it cannot be used. */
export function readRecording(bytes: Uint8Array): Recording {
  if (bytes.length === 0) throw badSoundFile("is empty", "Copy or export the file again.");
  const content = skipId3(bytes);
  if (!isSoundFile(bytes)) {
    const [, kind, help = EXPORT_AGAIN] = otherKind(content) ?? [];
    throw badSoundFile(kind ? `is ${kind}, not WAV or MP3` : "is not a WAV or MP3 file", help);
  }
  const recording = isWav(content) ? readWav(content) : readMp3(content);
  if (recording.samples.length === 0)
    throw badSoundFile("holds no samples", "Record or export the sound again.");
  return recording;
}
