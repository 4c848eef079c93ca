// The names that firmware sees. Only the modules behind the names that it mentions are loaded.
export { configure } from "./configure";
export { port } from "./port";
export { delay, until } from "./wait";
export { isPlaying, setChannelVolume, stop } from "./sound/channels";
export { onCue } from "./sound/cues";
export { loudness } from "./sound/loudness";
export {
  isMelodyPlaying,
  melody,
  muteTrack,
  onMarker,
  onNote,
  pauseMelody,
  playMelody,
  playNextNote,
  resumeMelody,
  setMelodyInstrument,
  setTempo,
  setTranspose,
  stopMelody,
  tune,
} from "./sound/melodies";
export { setVolume } from "./sound/mixer";
export { instrument, noteOff, noteOn } from "./sound/notes";
export { sayNumber, sayTime } from "./sound/numbers";
export { isPaused, pauseSound, resumeSound } from "./sound/pause";
export { say } from "./sound/sentences";
export { play, silence, voice } from "./sound/voices";
export { batteryLevel, keptValue, onLowBattery } from "./battery";
export { button } from "./button";
export { comparator } from "./comparator";
export { doze, onInactive } from "./doze";
export { flash } from "./flash";
export { irReceiver } from "./infrared-receiver";
export { irSender } from "./infrared-sender";
export { onInterrupt } from "./interrupts";
export { keypad } from "./keypad";
export { led } from "./led";
export { motor } from "./motor";
export { random, shuffle } from "./random";
export { serial } from "./serial";
export { sevenSegment } from "./seven-segment";
export { slideSwitch } from "./slide-switch";
export { task } from "./task";
export { onTimer, stopwatch } from "./timer";
export { followSound } from "./follow-sound";
