import { expect, it } from 'vitest';
import { HalSerializer } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { parseDefinitions } from 'represent-hal/config';
import { memoryStore } from 'represent-hal/store';

const TITLES = { de: 'Hilfe', en: 'Help' };
const functions = { help: (language) => TITLES[language] ?? TITLES.en };

it.each(['application/hal+json', 'application/hal+xml'])(
  "gives a link's title in the caller's language as %s",
  async (accept) => {
    class Kiosk {
      id = 1;
    }
    const yaml =
      'Kiosk:\n  routes: [{ crud: /kiosks }]\n  links: [{ rel: help, href: /help, title: expr(help(context)) }]';
    parseDefinitions(yaml, { classes: { Kiosk }, functions });
    const api = createApi({
      classes: [Kiosk],
      store: memoryStore([{ type: Kiosk, rows: [new Kiosk()] }]),
      serializer: new HalSerializer({ functions }),
      context: (request) => request.headers.get('accept-language'),
      vary: ['Accept-Language'],
    });
    const get = (language, headers = {}) =>
      api(new Request('http://localhost/kiosks/1', { headers: { accept, 'accept-language': language, ...headers } }));
    const german = await get('de');
    expect(await german.text()).toContain('Hilfe');
    expect(german.headers.get('vary')).toMatch(/Accept-Language/);
    const english = await get('en', { 'if-none-match': german.headers.get('etag') });
    expect([english.status, await english.text()]).toStrictEqual([200, expect.stringContaining('Help')]);
  },
);
