// The WAV and VCD files of a run, written as it goes.
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { SAMPLE_RATE } from "../../runtime/output/speaker.ts";
import type { PendingFile } from "./write-files.ts";

/** A WAV file's sizes have 32 bits, which is a little over 13 hours. */
export const MAX_WAV_HOURS = 13;

/** The chunk that names the software, by which ny6 tells its own WAV files from recordings. */
const SOFTWARE_CHUNK = Buffer.from("LIST\x10\0\0\0INFOISFT\x04\0\0\0ny6\0", "latin1");
const RIFF_SIZE_AT = 4;

export const isOwnWav = (bytes: Uint8Array): boolean =>
  SOFTWARE_CHUNK.equals(bytes.subarray(-SOFTWARE_CHUNK.length));

export const isOwnVcd = (bytes: Uint8Array): boolean =>
  new TextDecoder().decode(bytes.subarray(0, 64)).startsWith("$version ny6 ");

export class WavRecorder {
  private readonly header = Buffer.from(writeWav(new Int16Array(), SAMPLE_RATE));
  private dataBytes = 0;

  constructor(private readonly file: PendingFile) {
    file.append(this.header);
  }

  add(samples: Int16Array): void {
    this.file.append(writeWav(samples, SAMPLE_RATE).subarray(this.header.length));
    this.dataBytes += samples.byteLength;
  }

  finish(): void {
    const { header, dataBytes } = this;
    this.file.append(SOFTWARE_CHUNK);
    header.writeUInt32LE(
      header.readUInt32LE(RIFF_SIZE_AT) + dataBytes + SOFTWARE_CHUNK.length,
      RIFF_SIZE_AT,
    );
    header.writeUInt32LE(dataBytes, header.length - 4);
    this.file.replaceStart(header);
  }
}
