import { MAX_SOURCE_RATE } from "../limits.ts";
import { badSoundFile, damagedFile } from "../problem.ts";
import { readMp3 } from "./mp3.ts";
import { type Cue, decodeLabel, type Recording, tagAt } from "./recording.ts";
import { decodeImaAdpcm, decodeMicrosoftAdpcm } from "./wav-adpcm.ts";
import { type Chunk, Fields, readChunks, searchChunk } from "./wav-chunks.ts";
import { decodePlainSamples, WAV_TAG, type WavFormat } from "./wav-samples.ts";

const CONTAINERS = ["RIFF", "RIFX", "RF64", "BW64"];
const FILE_HEADER_BYTES = 12;

const UNREAD_CODECS: Readonly<Record<number, string>> = {
  0x10: "OKI ADPCM",
  0x22: "TrueSpeech",
  0x31: "GSM 6.10",
  0x92: "Dolby AC-3",
  0xff: "AAC",
  0x161: "Windows Media Audio",
  0x2000: "Dolby AC-3",
};

export function isWav(bytes: Uint8Array): boolean {
  return CONTAINERS.includes(tagAt(bytes, 0)) && tagAt(bytes, 8) === "WAVE";
}

export function readWav(bytes: Uint8Array): Recording {
  const isLittleEndian = tagAt(bytes, 0) !== "RIFX";
  const body = bytes.subarray(FILE_HEADER_BYTES);
  const chunks = readChunks(body, isLittleEndian);
  const optional = (id: string) => chunks.find((chunk) => chunk.id === id);
  const required = (id: string, role: string) => {
    const chunk = optional(id) ?? searchChunk(body, isLittleEndian, id);
    if (!chunk) throw badSoundFile(`has no "${id}" chunk, which ${role}`);
    return chunk;
  };
  const format = readFormat(required("fmt ", "describes the samples").body, isLittleEndian);
  const data = required("data", "holds the samples");
  if (format.tag === WAV_TAG.mp3 || format.tag === WAV_TAG.mpeg) return readMp3(data.body);

  const fieldsOf = (id: string) =>
    new Fields(optional(id)?.body ?? new Uint8Array(), isLittleEndian);
  const samples = decodeSamples(data.body, format, fieldsOf("fact").u32(0));
  const seconds = (samples.length / format.rate).toFixed(2);
  return {
    rate: format.rate,
    samples,
    cues: readCues(chunks, isLittleEndian).filter((cue) => cue.position <= samples.length),
    ...readSampler(fieldsOf("smpl"), samples.length),
    warnings: data.isCutShort
      ? [
          damagedFile(
            `is shorter than its header says, as if truncated, and plays for ${seconds} s`,
          ),
        ]
      : [],
  };
}

function readFormat(chunk: Uint8Array, isLittleEndian: boolean): WavFormat {
  if (chunk.length < 14) throw badSoundFile(`is truncated inside its "fmt " chunk`);
  const fields = new Fields(chunk, isLittleEndian);
  const [stated, channels, rate] = [fields.u16(0), fields.u16(2), fields.u32(4)];
  if (channels === 0) throw badSoundFile("says that it has 0 channels");
  if (rate === 0 || rate > MAX_SOURCE_RATE)
    throw badSoundFile(`says that its sample rate is ${rate} Hz`);
  // Big-endian writers disagree on which half of the sub-format holds the tag.
  const tag =
    stated === WAV_TAG.extensible ? fields.u16(24) || fields.u16(26) || WAV_TAG.pcm : stated;
  const [blockBytes, bits] = [fields.u16(12), fields.u16(14)];
  return { tag, channels, rate, blockBytes, bits, isLittleEndian, chunk };
}

function decodeSamples(data: Uint8Array, format: WavFormat, statedFrames: number): Float32Array {
  // The stated length is believed only where it cuts the padding off a last block.
  const unpadded = (samples: Float32Array) =>
    statedFrames > 0 && samples.length - statedFrames < (2 * format.blockBytes) / format.channels
      ? samples.subarray(0, statedFrames)
      : samples;
  switch (format.tag) {
    case WAV_TAG.pcm:
    case WAV_TAG.float:
    case WAV_TAG.aLaw:
    case WAV_TAG.muLaw:
      return decodePlainSamples(data, format);
    case WAV_TAG.imaAdpcm:
      return unpadded(decodeImaAdpcm(data, format));
    case WAV_TAG.microsoftAdpcm:
      return unpadded(decodeMicrosoftAdpcm(data, format));
    default: {
      const codec = UNREAD_CODECS[format.tag] ?? `format 0x${format.tag.toString(16)}`;
      throw badSoundFile(`is a WAV file compressed with ${codec}, which cannot be read`);
    }
  }
}

function readCues(chunks: readonly Chunk[], isLittleEndian: boolean): Cue[] {
  const labels = new Map<number, string>();
  for (const list of chunks)
    if (list.id === "LIST" && tagAt(list.body, 0) === "adtl")
      for (const { id, body } of readChunks(list.body.subarray(4), isLittleEndian))
        if (id === "labl")
          labels.set(new Fields(body, isLittleEndian).u32(0), decodeLabel(body.subarray(4)));

  const table = chunks.find((chunk) => chunk.id === "cue ")?.body ?? new Uint8Array();
  const fields = new Fields(table, isLittleEndian);
  const cues: Cue[] = [];
  for (let at = 4; at + 24 <= table.length && cues.length < fields.u32(0); at += 24)
    cues.push({
      position: fields.u32(at + 20) || fields.u32(at + 4),
      label: labels.get(fields.u32(at)) ?? "",
    });
  return cues.toSorted((a, b) => a.position - b.position);
}

function readSampler(fields: Fields, length: number): Pick<Recording, "loop" | "rootNote"> {
  const note = fields.u32(12);
  const [start, end] = [fields.u32(44), Math.min(fields.u32(48) + 1, length)];
  return {
    rootNote: note > 0 && note < 128 ? note + fields.u32(16) / 0x1_0000_0000 : undefined,
    loop: fields.u32(28) > 0 && start + 1 < end ? { start, end } : undefined,
  };
}
