import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { restStore, type RestStoreOptions } from 'represent-hal/client';
import { Author, Book, libraryInMemory, Shelf, storeContract, Tag } from '../../store/contract.js';
import { managerContract } from '../../store/manager-contract.js';

const filters = ['title', 'pages', 'inPrint', 'published', 'author', 'author.name', 'tags'];
define(Author, { routes: [{ crud: '/authors' }] });
define(Book, { routes: [{ crud: '/books', filters, sort: ['title', 'pages'], limit: 3 }] });
define(Shelf, { routes: [{ crud: '/shelves' }] });
define(Tag, { routes: [{ crud: '/tags' }] });

const variants: [string, RestStoreOptions][] = [
  ['PUT', {}],
  ['PATCH, links and numbered pages', { update: 'patch', relations: 'link', paging: { limit: 'limit', page: 'page' } }],
  ['XML and hrefs', { format: 'xml', relations: 'href', paging: 'links' }],
];

for (const [name, options] of variants) {
  const open = () => {
    const api = createApi({ classes: [Author, Book, Tag, Shelf], store: libraryInMemory() });
    const fetch = (url: string, init: RequestInit) => api(new Request(url, init));
    const classes = [{ type: Author, mappedBy: { books: 'author' } }, Book, Tag, Shelf];
    return restStore('https://library.example', classes, { ...options, fetch });
  };
  storeContract(`the REST store with ${name}`, open, { compositeIds: true });
  managerContract(`the REST store with ${name}`, open);
}
