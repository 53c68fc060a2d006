import { instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { define } from 'represent-hal';
import type { Page } from './page.js';
import { flat, Random } from './random.js';

class Article {
  id = 0;
  slug = '';
  title = '';
  summary = '';
  body = '';
  publishedAt = new Date(0);
}

define(Article, {
  links: [{ rel: 'self', href: '/articles/{slug}' }],
  properties: { publishedAt: { type: 'datetime' } },
});

const random = new Random(2);

function prose(length: number): string {
  let text = '';
  while (text.length < length) {
    const sentence = random.words(random.integer(6, 18));
    text += random.fraction() < 0.25 ? `"${sentence}," she said.` : `${sentence}.`;
    text += random.fraction() < 0.25 ? '\n\n' : ' ';
  }
  return flat(text);
}

export const articles: Page<Article> = {
  name: 'articles',
  title: '30 articles with 2.5 kB of prose, with quotes and line breaks',
  rows: random.list(30, (index) =>
    Object.assign(new Article(), {
      id: 300 + index,
      slug: flat(random.words(4).replaceAll(' ', '-')),
      title: random.words(6),
      summary: random.words(22),
      body: prose(2500),
      publishedAt: random.date(),
    }),
  ),
  type: Article,
  map: (article) => ({
    id: article.id,
    slug: article.slug,
    title: article.title,
    summary: article.summary,
    body: article.body,
    publishedAt: article.publishedAt.toISOString(),
    _links: { self: { href: `/articles/${encodeURIComponent(article.slug)}` } },
  }),
  transform: (article) =>
    halson(instanceToPlain(article)).addLink('self', `/articles/${encodeURIComponent(article.slug)}`),
};
