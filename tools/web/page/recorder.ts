// Records a voice from the microphone, as a WAV file for the project.
import { writeWav } from "../../../compiler/sound/wav-writer.ts";
import { t } from "../../texts/texts.ts";
import { button, element, fill, showDialog } from "./dom.ts";

/** The most that `voice` keeps by default. */
const RATE = 16_000;
const LONGEST_S = 20;
const FULL_SCALE = 32_767;
/** The loudest sample is brought to this share of full scale, unless it is mere noise. */
const [PEAK, NOISE] = [0.9, 0.005];
/** What is quieter than this share of the peak is cut from both ends, but for a margin. */
const [QUIET, MARGIN] = [0.05, RATE / 20];

/** Undefined if nothing was heard. */
function tidy(samples: Float32Array): Float32Array<ArrayBuffer> | undefined {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  if (peak < NOISE) return undefined;
  const isLoud = (sample: number): boolean => Math.abs(sample) > peak * QUIET;
  const [first, last] = [samples.findIndex(isLoud), samples.findLastIndex(isLoud)];
  return samples.slice(Math.max(0, first - MARGIN), last + MARGIN).map((x) => (x * PEAK) / peak);
}

/** Records until `stop` is aborted, and then lets go of the microphone. */
async function capture(stop: AbortSignal, onStart: () => void): Promise<Float32Array> {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
  const pieces: Blob[] = [];
  try {
    if (stop.aborted) return new Float32Array();
    const recorder = new MediaRecorder(stream);
    recorder.addEventListener("dataavailable", ({ data }) => pieces.push(data));
    const end = AbortSignal.any([stop, AbortSignal.timeout(LONGEST_S * 1000)]);
    end.addEventListener("abort", () => recorder.stop());
    recorder.start();
    onStart();
    await new Promise((resolve) => recorder.addEventListener("stop", resolve));
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
  // Decoding also brings it to the context's rate. One that was stopped at once has no sound.
  return new OfflineAudioContext(1, 1, RATE)
    .decodeAudioData(await new Blob(pieces).arrayBuffer())
    .then((audio) => audio.getChannelData(0))
    .catch(() => new Float32Array());
}

function listenTo(samples: Float32Array<ArrayBuffer>): void {
  const context = new AudioContext();
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE });
  buffer.copyToChannel(samples, 0);
  const source = new AudioBufferSourceNode(context, { buffer });
  source.addEventListener("ended", () => void context.close());
  source.connect(context.destination);
  source.start();
}

/** `names` are the project's WAV files. `keep` says whether it took the recording. */
export function showRecorder(
  names: readonly string[],
  keep: (name: string, wav: Uint8Array) => boolean,
): void {
  let recording: AbortController | undefined;
  let take: Float32Array<ArrayBuffer> | undefined;
  const name = element("input", { value: names[0] ?? "voice.wav", ariaLabel: t("record.name") });
  const choices = names.map((each) => button(each, () => (name.value = each), "link"));
  const status = element("p", { className: "faint", role: "status" });
  const record = button(t("record.start"), () => (recording ? recording.abort() : void start()));
  const listen = button(t("record.listen"), () => listenTo(take!));
  const save = button(t("record.keep"), () => {
    const wav = writeWav(
      Int16Array.from(take!, (sample) => sample * FULL_SCALE),
      RATE,
    );
    const stem = name.value.trim().replace(/\.wav$/i, "") || "voice";
    if (keep(`${stem}.wav`, wav)) dialog.close();
  });

  function show(text: string): void {
    fill(status, text);
    record.textContent = t(recording ? "record.stop" : "record.start");
    listen.disabled = save.disabled = !take || recording !== undefined;
    [record.className, save.className] = save.disabled ? ["primary", ""] : ["", "primary"];
  }

  async function start(): Promise<void> {
    if (!navigator.mediaDevices) return show(t("record.insecure"));
    recording = new AbortController();
    show(t("record.asking"));
    let outcome: string;
    try {
      take = tidy(await capture(recording.signal, () => show(t("record.speak"))));
      const seconds = ((take?.length ?? 0) / RATE).toFixed(1);
      outcome = take ? t("record.done", { seconds }) : t("record.silent");
    } catch (error) {
      outcome = t("record.refused", { cause: (error as Error).name });
    }
    recording = undefined;
    show(outcome);
  }

  const dialog = showDialog(
    t("record.title"),
    element("label", "row", t("record.name"), name),
    choices.length > 1 && element("div", "actions", ...choices),
    element("div", "actions", record, listen, save),
    status,
  );
  dialog.addEventListener("close", () => recording?.abort());
  show(t("record.ready", { seconds: LONGEST_S }));
}
