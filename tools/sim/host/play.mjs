// Plays 16-bit mono samples from standard input, at the rate given as the argument.
// It fails at once if the optional package is not installed or there is no device.
import { createAudioOutput } from "@echogarden/audio-io";

const sampleRate = Number(process.argv[2]);
/** Half a second. Anything older is dropped, so that the sound stays with the picture. */
const MOST_BYTES = 2 * Math.floor(sampleRate / 2);

let queue = Buffer.alloc(0);

await createAudioOutput({ sampleRate, channelCount: 1, bufferDuration: 40 }, (output) => {
  const count = Math.min(output.length, queue.length >> 1);
  for (let at = 0; at < output.length; at++)
    output[at] = at < count ? queue.readInt16LE(2 * at) : 0;
  queue = queue.subarray(2 * count);
});

for await (const chunk of process.stdin) {
  queue = Buffer.concat([queue, chunk]);
  queue = queue.subarray(Math.max(0, queue.length - MOST_BYTES) & ~1);
}
process.exit();
