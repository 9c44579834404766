// Reads what people type into the options' fields.

/** @param {string} text numbers apart by spaces, commas or semicolons */
export function parseNumbers(text) {
  const words = text
    .normalize("NFKC")
    .replace(/[[\]]|°|ms\b/g, " ")
    .split(/[\s;]+|,(?=\s|$)/)
    .filter(Boolean);
  return words.flatMap((word) => {
    const parts = word.split(",");
    if (parts.length === 2 && /^\d+,\d+$/.test(word)) {
      throw new Error(`write ${parts.join(".")} for one number, or ${parts.join(", ")} for two.`);
    }
    return parts.map((part) => {
      if (!/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(part)) throw new Error(`“${word}” is not a positive number.`);
      return Number(part);
    });
  });
}

/** @param {string} text */
export function parseNumber(text) {
  const numbers = parseNumbers(text);
  if (numbers.length !== 1) throw new Error("give one number.");
  return numbers[0];
}

/** @param {string} text */
export const parseNames = (text) => text.split(/[\s,;]+/).filter(Boolean);

/** @param {string} text @returns {Record<string, any>} */
export function parseObject(text) {
  const value = JSON.parse(text);
  if (value?.constructor !== Object) throw new Error('give one JSON object, as in {"saveImages": true}.');
  return value;
}
