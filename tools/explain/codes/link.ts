import { writeWav } from "../../../compiler/sound/wav-writer.ts";
import type { CodeEntry } from "../code-entry.ts";

const history = (type: string): string => `const history = array<${type}>(200);
for (let i = 0; i < history.length; i++) history[i] = port.A.read() * 17;
for (const value of history) console.log(value);
`;

const longSound = (chip: string): string => `configure({ chip: "${chip}" });
play(0, voice("story.wav", { codec: "pcm" }));
`;

const STORY = { seconds: 5, rate: 8000 };
const files = {
  "story.wav": (): Uint8Array =>
    writeWav(
      Int16Array.from({ length: STORY.seconds * STORY.rate }, (_, at) => (at % 32) * 512 - 8192),
      STORY.rate,
    ),
};

export const LINK_CODES: readonly CodeEntry[] = [
  {
    code: "out-of-ram",
    kind: "error",
    title: "The variables do not fit in RAM",
    reason:
      "Every NY6 has 336 nibbles of RAM, which is 168 bytes. Variables that are never needed at " +
      "the same time already share it. A u4 takes one nibble, a u8 two and a plain number up to " +
      "eight, so the cure is mostly a narrower type or a shorter array. An array that is never " +
      "written takes none, since it goes into ROM.",
    wrong: { source: history("u8") },
    mended: { source: history("u4") },
  },
  {
    code: "out-of-rom",
    kind: "error",
    title: "The code, tables and sounds do not fit in ROM",
    reason:
      "Sound takes most of a ROM: about 0.41 words a sample as ADPCM4, 0.51 as ADPCM5 and one as " +
      "PCM. Choose a lower rate, a smaller codec or a larger part, or put voices in an SPI flash. " +
      "Code has a limit of its own: the first 64K words, or 512K on the NY6C.",
    wrong: { source: longSound("NY6B011A"), files },
    mended: { source: longSound("NY6B018A"), files },
  },
];
