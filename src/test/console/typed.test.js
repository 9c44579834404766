import assert from "node:assert/strict";
import { test } from "node:test";
import { parseNumber, parseNumbers, parseObject } from "../../main/resources/static/js/submit/typed.js";

test("a list reads the same however it was typed or pasted", () => {
  const spellings = [
    "5, 10.5, 20",
    "5,10.5,20",
    "5 10.5 20",
    "5;10.5;20;",
    "5\t10.5\t20",
    "[5, 10.5, 20]",
    "5°, 10.5°, 20°",
    "5, 10.5, 20 ms",
    "5\u00a010.5\u00a02e1",
    "５ １０．５ ２０",
  ];
  for (const text of spellings) assert.deepEqual(parseNumbers(text), [5, 10.5, 20], text);
});

test("what may be a decimal comma is not guessed at", () => {
  assert.throws(() => parseNumbers("36,5"), /36\.5 for one number, or 36, 5 for two/);
  assert.throws(() => parseNumbers("4,5; 9,5"), /4\.5 for one number/);
  assert.throws(() => parseNumbers("4,5, 9,5"), /4\.5 for one number/);
});

test("anything else is refused", () => {
  for (const text of ["-5", "0x10", "5 s", "1.2.3", "5,,10", "Infinity"])
    assert.throws(() => parseNumbers(text), /not a/);
  assert.throws(() => parseNumber("5 10"), /one number/);
  for (const text of ["[]", "null", "5"]) assert.throws(() => parseObject(text), /one JSON object/);
});
