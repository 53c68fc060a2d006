import { expect, it, vi } from 'vitest';
import { define, HalSerializer } from 'represent-hal';

it('leaves no rejection unhandled when two links of one rel fail, one at once and one later', async () => {
  const links = [
    { rel: 'part', href: '/a/{id}', params: { id: async () => Number.NaN } },
    { rel: 'part', href: '/b/{id}', params: { id: () => Number.NaN } },
  ];
  const unhandled = vi.fn();
  process.on('unhandledRejection', unhandled);
  const writing = new HalSerializer().serializeAsync(new (define(class Kit {}, { links }))());
  await expect(writing).rejects.toMatchObject({ code: 'invalid_link' });
  await new Promise((resolve) => setTimeout(resolve));
  process.off('unhandledRejection', unhandled);
  expect(unhandled).not.toHaveBeenCalled();
});
