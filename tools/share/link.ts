// A program's text in the part of an address after `#`, which a browser sends to no server.
import { deflateSync } from "fflate";
import { crc32 } from "../../chip/checksum.ts";
import { t } from "../texts/texts.ts";
import { bytesOf, type Files, fromBase64, isTextName } from "../web/project.ts";
import { inflateAtMost, jsonObjectIn, ShareError } from "./inflate.ts";
import { decodeFiles, entryOf, type SharedProject, titleOf } from "./project-zip.ts";
import { checkPath, MOST_FILES } from "./zip.ts";

export const LINK_PREFIX = "program/";
const LINK_VERSION = 1;
const LONGEST_LINK = 64_000;
const MOST_TEXT_BYTES = 1024 * 1024;

export interface LinkedProgram extends SharedProject {
  /** The example or lesson whose sounds it uses. A link is too small to carry them. */
  readonly soundsFrom?: string;
}

/** Throws a ShareError if it would be too long. */
export function linkTo({ title, entry, files, soundsFrom }: LinkedProgram): string {
  const texts = Object.entries(files).filter(([, contents]) => typeof contents === "string");
  const json = bytesOf(
    JSON.stringify({ title, entry, soundsFrom, files: Object.fromEntries(texts) }),
  );
  const base64 = btoa(Array.from(deflateSync(json), (byte) => String.fromCharCode(byte)).join(""));
  const data = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  // The checksum comes last, since chat programs drop a `-` or `_` from the end of a link.
  const link = `${LINK_PREFIX}${LINK_VERSION}/${data}/${crc32(json).toString(16)}`;
  if (link.length > LONGEST_LINK || json.length > MOST_TEXT_BYTES)
    throw new ShareError(t("share.longLink"));
  return link;
}

/** Throws a ShareError. */
export function readLink(link: string): LinkedProgram {
  const damaged = new ShareError(t("share.badLink"));
  if (link.length > LONGEST_LINK) throw new ShareError(t("share.longLink"));
  const [version, data = "", checksum] = link.slice(LINK_PREFIX.length).split("/");
  if (Number(version) > LINK_VERSION) throw new ShareError(t("share.newer"));
  if (!/^[\w-]+$/.test(data) || data.length % 4 === 1) throw damaged;
  const deflated = fromBase64(data.replaceAll("-", "+").replaceAll("_", "/"));
  const json = inflateAtMost(deflated, MOST_TEXT_BYTES);
  if (!json || crc32(json).toString(16) !== checksum) throw damaged;

  const { title, entry, soundsFrom, files: written } = jsonObjectIn(json);
  const texts = Object.entries<unknown>(Object(written));
  if (texts.length > MOST_FILES) throw new ShareError(t("share.tooMany", { count: MOST_FILES }));
  const files: Files = decodeFiles(
    texts.map(([path, text]) => {
      checkPath(path);
      if (typeof text !== "string" || !isTextName(path)) throw damaged;
      return [path, bytesOf(text)];
    }),
  );
  const built = entryOf(entry, files);
  return {
    title: titleOf(title, built),
    entry: built,
    files,
    soundsFrom: typeof soundsFrom === "string" ? soundsFrom : undefined,
  };
}
