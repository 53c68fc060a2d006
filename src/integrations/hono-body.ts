import type { Context } from 'hono';
import { bodyGone } from '../http/request/request-view.js';

type Kept = Partial<Record<'arrayBuffer' | 'blob' | 'text' | 'json' | 'formData', unknown>>;

/**
 * The body that a validator or other middleware has read, with its content type. Hono keeps it in the form that was
 * asked for. Its own conversions are missing in 4.0, and later give a form a boundary that the header does not name.
 */
export async function keptBody(request: Context['req']): Promise<{ bytes: Uint8Array<ArrayBuffer>; type: string }> {
  const type = request.header('content-type') ?? '';
  const { arrayBuffer, blob, text, json, formData } = request.bodyCache as Kept;
  const asItCame = await (arrayBuffer ?? blob ?? text);
  if (asItCame !== undefined) return { bytes: await bytesOf(new Response(asItCame as BodyInit)), type };
  if (json !== undefined) return { bytes: new TextEncoder().encode(JSON.stringify(await json)), type };
  if (formData === undefined) throw bodyGone();
  const form = (await formData) as FormData;
  const written = new Response(/^multipart\//i.test(type) ? form : new URLSearchParams([...form] as string[][]));
  return { bytes: await bytesOf(written), type: written.headers.get('content-type') ?? type };
}

async function bytesOf(response: Response): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await response.arrayBuffer());
}
