import type { EditorState } from "@codemirror/state";
import type { Engine } from "../engine/client";
import type { Source } from "../engine/protocol";

/** How the editor learns about its text: whom to ask, and the source that a state stands for. */
export type Language = { engine: Engine; source: (state: EditorState) => Source };
