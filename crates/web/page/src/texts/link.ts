// A link's fragment is `#v1=` and then the sheet as JSON, deflated, in URL-safe Base64.

import { readSheet, type Sheet, sizeLimit, sizeLimitInWords } from "./sheet";

const version = 1;

/** The fragment that carries `sheet`. Throws if no page would open it. */
export async function writeLink(sheet: Sheet): Promise<string> {
  const json = new Blob([JSON.stringify(sheet)]);
  if (json.size > sizeLimit) {
    throw new Error(`A link holds at most ${sizeLimitInWords}. Download the text instead.`);
  }
  const deflated = json.stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v${version}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The sheet that `fragment` carries. Throws a sentence for the user if there is none. */
export async function readLink(fragment: string): Promise<Sheet> {
  const [, written, payload = ""] = /^#v(\d+)=(.*)$/s.exec(fragment) ?? [];
  if (Number(written) > version) {
    throw new Error("This link was made by a newer playground, and this one cannot read it.");
  }
  const sheet =
    Number(written) === version ? await unpack(payload).catch(() => undefined) : undefined;
  if (sheet === "too large") {
    throw new Error(`This link is too large to open: it holds more than ${sizeLimitInWords}.`);
  }
  if (!sheet)
    throw new Error("This link is damaged. It may have been cut short when it was copied.");
  return sheet;
}

/** Stops inflating at the limit, since a short link can stand for gigabytes. */
async function unpack(payload: string): Promise<Sheet | "too large" | undefined> {
  const base64 = payload.replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const reader = inPieces(bytes).pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > sizeLimit) {
      await reader.cancel();
      return "too large";
    }
    chunks.push(chunk.value);
  }
  return readSheet(JSON.parse(await new Blob(chunks).text()));
}

/** A browser inflates each piece whole, to at most about a thousand times its size. */
function inPieces(bytes: Uint8Array): ReadableStream<BufferSource> {
  const piece = 1024;
  return new ReadableStream({
    start(stream) {
      for (let at = 0; at < bytes.length; at += piece) stream.enqueue(bytes.slice(at, at + piece));
      stream.close();
    },
  });
}
