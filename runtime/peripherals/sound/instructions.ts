// The instructions and registers that act on channel CHNM.
import { BITS, MEMORY_REGISTER, SFR } from "../../../chip/registers.ts";
import { type Cpu, RPT_NIBBLES } from "../../cpu/cpu.ts";
import type { Execute, InstructionSet } from "../../cpu/instructions.ts";
import { ChipFault } from "../../fault.ts";
import type { Channel } from "./channel.ts";
import { activeChannels, MID_SCALE, mixOf } from "./mixer.ts";
import { CHANNELS, isPlaying, type Sound } from "./sound.ts";

type SoundMnemonic =
  | "PLAY" | "LDSEC" | "STOP" | "LDPH" | "LDEN" | "RBEN" | "RBVPR" | "RBNVPR" | "RBDA"
  | "SP" | "SNP" | "SNHP" | "SANP"; // prettier-ignore

function channelOf({ registers: { chnm } }: Cpu, sound: Sound): Channel {
  if (chnm < CHANNELS) return sound.state.channels[chnm];
  const message = `Sound channel ${chnm} does not exist: CHNM must be 0 to ${CHANNELS - 1} here.`;
  throw new ChipFault("missing-channel", message);
}

export function soundInstructions(sound: Sound): Pick<InstructionSet, SoundMnemonic> {
  const changing =
    (action: (channel: Channel, cpu: Cpu) => void): Execute =>
    (cpu) => {
      const channel = channelOf(cpu, sound);
      cpu.clock.noteEffect();
      sound.change(() => action(channel, cpu));
    };
  return {
    PLAY: changing((_, cpu) => sound.play(cpu.registers.chnm, cpu.readRpt("The sound's address"))),
    STOP: changing((_, cpu) => sound.stop(cpu.registers.chnm)),
    LDPH: changing((channel, cpu) => (channel.ph = cpu.readRpt("The pitch", 12))),
    LDSEC: changing((channel, cpu) => {
      channel.tail = cpu.readRpt("The tail's address");
      channel.repeats = false;
    }),
    LDEN(cpu) {
      const channel = channelOf(cpu, sound);
      const env = cpu.readRpt("The envelope", 8);
      if (env === channel.env) return;
      cpu.clock.noteEffect();
      if (sound.sink) sound.catchUp();
      channel.env = env;
    },
    RBEN: (cpu) => cpu.writeRpt(channelOf(cpu, sound).env, 2),
    RBNVPR: (cpu) => cpu.writeRpt(channelOf(cpu, sound).tail, RPT_NIBBLES),
    RBVPR(cpu) {
      const channel = channelOf(cpu, sound);
      sound.catchUp();
      sound.noteMovingValue();
      const { clip, index, head } = channel;
      cpu.writeRpt(index > 0 ? clip.pointers[index - 1] : head, RPT_NIBBLES);
    },
    RBDA(cpu) {
      const { state } = sound;
      sound.catchUp();
      sound.noteMovingValue();
      const isAtZero = activeChannels(state) === 0 && !(state.charc & BITS.CHARC_PWM);
      cpu.store(MEMORY_REGISTER.RPT2, isAtZero ? 0 : Math.round(mixOf(state) + MID_SCALE) >> 8);
    },
    SP: (cpu) => void (cpu.skips = isPlaying(channelOf(cpu, sound))),
    SNP: (cpu) => void (cpu.skips = !isPlaying(channelOf(cpu, sound))),
    SNHP: (cpu) => void (cpu.skips = channelOf(cpu, sound).stage !== "head"),
    SANP: (cpu) => void (cpu.skips = !sound.state.channels.some(isPlaying)),
  };
}

export function connectDecoderModes(cpu: Cpu, sound: Sound): void {
  for (const mode of ["decmd0", "decmd1"] as const) {
    const read = () => sound.state.channels[cpu.registers.chnm]?.[mode] ?? 0;
    cpu.bus.connectSetting(mode === "decmd0" ? SFR.DECMD0 : SFR.DECMD1, read, (value) => {
      const channel = channelOf(cpu, sound);
      if (value === channel[mode]) return;
      sound.change(() => {
        channel[mode] = value;
        channel.repeats = false;
      });
    });
  }
}
