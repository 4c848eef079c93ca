// The words of the course's checks and of the playground, in each language. No Node API.
import en from "./en.json" with { type: "json" };
import zhCn from "./zh-CN.json" with { type: "json" };

export type TextKey = keyof typeof en;
export type Values = Readonly<Record<string, string | number>>;

/** Each language's name for itself. */
export const LOCALES = { en: "English", "zh-CN": "简体中文" } as const;
export type Locale = keyof typeof LOCALES;

const CATALOGUES: Record<Locale, Readonly<Record<string, string | undefined>>> = {
  en,
  "zh-CN": zhCn,
};

let current: Locale = "en";

export const currentLocale = (): Locale => current;

export function useLocale(locale: Locale): void {
  current = locale;
}

/** Ours for a tag such as "zh-Hans-CN" or "en_GB.UTF-8", if we have that language. */
export function localeOf(tag: string): Locale | undefined {
  const language = /^[a-z]+/.exec(tag.toLowerCase())?.[0];
  return (Object.keys(LOCALES) as Locale[]).find((locale) => locale.split("-")[0] === language);
}

/** The text, with each `{name}` filled in. English may add a form for a `count` of 1, as `KEY.one`. */
export function t(key: TextKey, values: Values = {}): string {
  const catalogue = CATALOGUES[current];
  const singular = values.count === 1 ? catalogue[`${key}.one`] : undefined;
  const text = singular ?? catalogue[key] ?? en[key];
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

/** For a key that is worked out, and may have no text. */
export const textIfAny = (key: string): string | undefined =>
  Object.hasOwn(en, key) ? t(key as TextKey) : undefined;

/** A text in every language, for recognising it in a file. */
export const inEveryLocale = (key: TextKey): string[] =>
  Object.values(CATALOGUES).map((catalogue) => catalogue[key] ?? en[key]);

export const listOf = (items: readonly (string | number)[]): string => items.join(t("comma"));

/** Where a file's translation is: `lesson.zh-CN.md` for `lesson.md`. */
export const translatedPath = (path: string, locale: Locale): string =>
  locale === "en" ? path : path.replace(/(\.en)?\.(\w+)$/, `.${locale}.$2`);
