import { define, HalSerializer, listOf, shape, stringifyHal } from 'represent-hal';
import { HalClient } from 'represent-hal/client';
import { withForms } from 'represent-hal/describe';
import { describe, expect, it } from 'vitest';

const Contact = shape<any>()({ name: 'Contact', properties: { phone: { type: 'string' } } });
const Entry = shape<any>()({
  name: 'Entry',
  properties: {
    photo: {},
    taken: { type: 'date' },
    sites: { type: listOf('string') },
    contact: { type: () => Contact },
    note: { views: ['staff'] },
  },
});
const inputTypes = { photo: 'file', sites: 'url', 'contact.phone': 'tel', note: 'textarea' };

function contestWith(form: object) {
  class Contest {}
  const forms = [{ name: 'default', method: 'POST' as const, input: () => Entry, ...form }];
  define(Contest, { links: [{ rel: 'self', href: '/contest' }], forms });
  return withForms(new HalSerializer(), new Contest());
}

describe('a form', () => {
  it('has the content type and the input types that it declares', async () => {
    expect((await contestWith({ contentType: 'multipart/form-data', inputTypes })).state._templates).toMatchObject({
      default: {
        contentType: 'multipart/form-data',
        properties: [{ type: 'file' }, { type: 'date' }, { item: { type: 'url' } }, { properties: [{ type: 'tel' }] }],
      },
    });
  });

  it.each([
    [
      'multipart/form-data',
      async (request: Request) => [...(await request.formData()).values()],
      [expect.any(File), '2031-03-09'],
    ],
    ['application/json', (request: Request) => request.json(), { photo: 'ZG90cw==', taken: '2031-03-09' }],
  ])('is sent by the client as %s', async (contentType, read, expected) => {
    const contest = stringifyHal(await contestWith({ contentType, inputTypes }));
    let received: unknown;
    async function fetch(url: string, init: RequestInit) {
      if (init.method === 'POST') received = await read(new Request(url, init));
      return new Response(contest);
    }
    const values = { photo: new File(['dots'], 'a.png'), taken: new Date('2031-03-09T10:00:00Z') };
    await new HalClient('https://contest.example', { fetch }).submit('default', values);
    expect(received).toStrictEqual(expected);
  });

  it.each([
    [{ inputTypes: { foto: 'file' } }, "has 'foto' in 'inputTypes', but Entry has no such field"],
    [{ inputTypes: { photo: 'picture' } }, 'inputTypes.photo must be one of: text'],
    [{ contentType: 'multipart' }, 'contentType must be a media type'],
    [{ method: 'GET', contentType: 'text/plain' }, 'a GET form sends its values in the URL'],
    [{ input: undefined, view: 'staff' }, "has 'view' but no input"],
  ])('is refused with %j', async (form, words) => {
    await expect((async () => contestWith(form))()).rejects.toThrow(words);
  });
});
