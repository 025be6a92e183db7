import assert from "node:assert/strict";
import { test } from "node:test";
import twelfConfiguration from "../languages/twelf.configuration.json";
import { scoped } from "./scopes";

/** Tests that `text` has just the `expected` runs in each scope. */
function colours(
  language: string,
  title: string,
  text: string,
  expected: Record<string, string[]>,
): void {
  test(`${language}: ${title}`, async () => {
    for (const [scope, runs] of Object.entries(expected)) {
      assert.deepEqual(await scoped(language, scope, text), runs, scope);
    }
  });
}

colours(
  "twelf",
  "a declaration may span lines, or share one",
  "a : type. b\n  : a\n  -> a. c = b.",
  {
    "entity.name": ["a", "b", "c"],
    "storage.type": ["type"],
    "keyword.operator": [":", ":", "->", "="],
  },
);

colours("twelf", "block comments nest", "%{ a %{ b }%\nc : d. }% e : %{}% type.", {
  comment: ["%{ a %{ b }%", "c : d. }%", "%{}%"],
  "entity.name": ["e"],
});

colours(
  "twelf",
  "a line comment needs a space or a second sign",
  "% a. %{\n%%b\n%\n%name c C. % d",
  {
    comment: ["% a. %{", "%%b", "%", "% d"],
    "keyword.control": ["%name"],
  },
);

for (const before of ["", "b : ", "% so ", "%{ so "]) {
  colours("twelf", `nothing is read after "${before}%."`, `a : type. ${before}%. }%\nc : type.`, {
    "storage.type": ["type"],
    "comment.block.unread": ["%. }%", "c : type."],
  });
}

colours("twelf", "names hold odd characters", "⊢/->' : a->B types <-> x?y =>  _a -> Γ,X E'+1 _.", {
  "entity.name": ["⊢/->'"],
  "keyword.operator": [":", "->"],
  "keyword.other.hole": [],
  "storage.type": [],
  "variable.other": ["_a", "E'+1"],
  "variable.language": ["_"],
});

colours("twelf", "holes and binders", "- : {x:a} p ([y] ?) (?step x).", {
  "keyword.other.hole": ["?", "?step"],
  "variable.parameter": ["x", "y"],
});

colours("twelf", "a string hides comments and periods", 'a = "%{ %. b.". c : type.', {
  string: ['"%{ %. b."'],
  comment: [],
  "entity.name": ["a", "c"],
});

colours(
  "twelf",
  "a directive's words are special only in it",
  `%mode a-b +M -N *P -1Q. %mode +{X:a -> a} p X. %infix left 10 +.
   %block b : some {X:a} block {x:a}. %query 1 * p z. c : left some +M 10.`,
  {
    "storage.modifier": ["+", "-", "*", "-1", "+"],
    "keyword.other": ["left", "some", "block"],
    "constant.numeric": ["10", "1", "*"],
    "entity.name": ["c"],
  },
);

colours(
  "twelf",
  "a directive may lead another declaration",
  "%abbrev a = b. %trustme %total M (p M).",
  {
    "keyword.control": ["%abbrev", "%trustme", "%total"],
    "entity.name": ["a"],
  },
);

test("twelf: a word is a whole name", () => {
  const words = "plus/s:{x'}(a->b ⊢ ?D).".match(new RegExp(twelfConfiguration.wordPattern, "g"));
  assert.deepEqual(words, ["plus/s", "x'", "a->b", "⊢", "?D"]);
});

colours("twelf-configuration", "paths and comments", "%a.elf\n../b%c.elf % d", {
  comment: ["%a.elf", "% d"],
  string: ["../b%c.elf"],
});

colours(
  "loop",
  "keywords are whole words",
  `include "a//b"; // for\ncst format = proc ∀n [for':nat(n)] out [x1:⊤] { for i := 0 until informal {} };`,
  {
    comment: ["// for"],
    string: ['"a//b"'],
    "entity.name": ["format"],
    "keyword.control": ["include", "for", "until"],
    "keyword.other": ["∀"],
    "support.type": ["nat", "⊤"],
    "constant.numeric": ["0"],
  },
);
