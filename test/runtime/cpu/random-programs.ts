// Random programs that mostly run on without a fault: loops, calls, tables, interrupts and waits.
import { seededBits } from "../../../runtime/random.ts";
import { data, firmwareOf, pcmWords, play, rpt, set, sine } from "../programs.ts";

export function randomProgram(seed) {
  let draws = 0;
  const below = (count) => seededBits(seed, draws++) % count;
  const pick = (choices) => choices[below(choices.length)];
  const times = (count, make) =>
    Array.from({ length: count }, (_, index) => make(index)).join(" / ");
  let labels = 0;
  const isRisky = seed % 4 === 0;
  const memory = () => (below(6) === 0 ? below(8) : 8 + below(isRisky ? 5 : 4));
  const readable = ["INTF0", "INTF1", "BTF", "RTM0", "RTM1", "PA", "PB", "XMD0", "XMD1", "SPIC"];
  const writable = ["INT0", "INTF0", "INTF1", "PB", "PA", "RTM1", "TMCS", "ONOFF", "VOL", "XMD0"];

  const plain = () =>
    pick([
      () =>
        `${pick(["ADDM", "SUBM", "INCM", "DECM", "ANDM", "ORM", "XORM", "MVAM", "MVMA"])} ${memory()}`,
      () => `${pick(["MVAM", "MVMA", "INCM"])} ${memory()}`,
      () => `${pick(["ADDL", "SUBL", "ANDL", "ORL", "XORL", "MVLA"])} ${below(16)}`,
      () => pick(["INCA", "DECA", "RRC", "RLC", "RRA", "RLA", "SETC", "CLRC", "NOP", "RBCH"]),
      () => pick(["CWDT0", "CWDT1", "SEI", "SEI", "CLI", "RDN", "RBPR", "RBDA", "RBVPR", "RBEN"]),
      () => pick([`MVTA ${pick(readable)}`, `MVAT ${pick(writable)}`, `MPG ${below(2)}`]),
      () => pick(["LDEN", "RBPC", "RDNI", `INTCB 2,${below(4)}`, `INTSB 0,${below(4)}`]),
    ])();
  const skip = () =>
    pick([
      `${pick(["SAGT", "SALT", "SAEL"])} ${below(16)}`,
      `${pick(["SBEZ", "SBNZ"])} ${below(4)}`,
      pick(["SCEZ", "SCNZ", "SZEZ", "SZNZ"]),
      pick(["SP", "SNP", "SNHP", "SANP", "SCEZ"]),
    ]);
  const loop = (body) => ((label) => `${label}: ${body} / JMP ${label}`)(`loop${labels++}`);
  const wait = () =>
    pick([
      () => loop(`CWDT0 / CWDT1 / MVTA BTF / ANDL ${1 << below(3)} / ${pick(["SZEZ", "SZNZ"])}`),
      () => `${set("INT0", 3)} / SEI / MVLA 0 / MVAM ROD1 / ${loop("MVMA ROD1 / SZEZ")}`,
      () => `CLI / ${set("INT0", 4)} / INTCB 2,2 / ${loop(`${plain()} / MVTA INTF0 / SBNZ 2`)}`,
      () => `${play(1, "beep", 3000)} / ${loop("CWDT0 / CWDT1 / SNP")} / MVLA 0 / CHNO`,
      () => `${set("INT0", 1)} / SLOW`,
    ])();
  const statement = (depth) =>
    pick([
      plain,
      plain,
      plain,
      () => `${skip()} / ${plain()}`,
      () => `${skip()} / ${skip()} / ${plain()}`,
      () => `${skip()} / JMP $+3 / ${plain()}`,
      () => (depth < 3 ? `${skip()} / CALL routine${depth + below(3 - depth)}` : plain()),
      () => loop(`${times(1 + below(4), plain)} / INCM ${0x20 + depth} / SCNZ`),
      () => (depth === 0 && below(2) ? wait() : plain()),
      () => (depth > 0 ? `${skip()} / RET` : `BANK 1 / CALL far / BANK 0`),
      () =>
        isRisky && below(8) === 0
          ? `${skip()} / ${pick(["RET", "MPG 6", "CHNO", "LDPR"])}`
          : plain(),
    ])();

  const clear = (page) =>
    `MPG ${page} / ${times(56, (m) => (isRisky && m === 4 ? "NOP" : `MVAM ${8 + m}`))}`;
  const body = [
    `MVLA 0 / CLRC / ORL 0 / MVAM ROD1 / MVAM ROD2 / ${clear(1)} / ${clear(0)}`,
    `${set("PBIO", 0)} / ${set("CHARC", 11)} / ${set("INT1", below(2))} / ${set("TMCS", 3)}`,
    `${rpt("beep")} / LDPR / MVLA 1 / CHNO / LDPR / ${play(0, "beep", 700, { tail: "beep" })}`,
    `main: ${times(6 + below(20), () => statement(0))} / CWDT0 / CWDT1 / JMP main`,
    times(
      3,
      (index) => `routine${index}: ${times(1 + below(6), () => statement(index + 1))} / RET`,
    ),
    data("beep", pcmWords(sine(60, 20))),
    `ORG 0x10000 / far: ${times(3, plain)} / RET`,
  ].join(" / ");
  const interrupt = `${set("INTF0", 0)} / MVAT INTF1 / INCM ROD1 / ${times(below(3), () => `INCM ${memory()}`)} / IRET`;
  return firmwareOf(body, { interrupt, options: { watchdog: true } });
}
