import { Exclude, Expose, instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { shape } from 'represent-hal';
import type { Page } from './page.js';
import { flat, Random } from './random.js';

const BASE = 'https://api.shop.example/v2';
const random = new Random(5);

const rows = random.list(200, (index) => ({
  id: random.uuid(),
  teamId: random.uuid(),
  name: random.words(2),
  email: flat(`member${index}@shop.example`),
  role: random.pick(['owner', 'editor', 'viewer']),
  active: random.fraction() < 0.9,
  logins: random.integer(0, 4000),
  createdAt: random.date(),
  billingCode: flat(`B-${random.integer(100, 999)}`),
  passwordHash: 'not-for-output',
}));

type Row = (typeof rows)[number];

const Account = shape<Row>()({
  name: 'Account',
  links: [
    { rel: 'self', href: '/accounts/{id}' },
    { rel: 'team', href: '/teams/{teamId}' },
  ],
  properties: {
    id: { type: 'string' },
    teamId: { type: 'string' },
    name: { type: 'string' },
    email: { type: 'string', views: ['staff'] },
    role: { type: 'string' },
    active: { type: 'boolean' },
    logins: { type: 'integer' },
    createdAt: { type: 'datetime' },
    billingCode: { type: 'string', views: ['billing'] },
    passwordHash: { hide: true },
  },
});

class StaffAccount {}
Expose({ groups: ['staff'] })(StaffAccount.prototype, 'email');
Expose({ groups: ['billing'] })(StaffAccount.prototype, 'billingCode');
Exclude()(StaffAccount.prototype, 'passwordHash');

const FIELDS = ['id', 'teamId', 'name', 'role'];
class NarrowAccount {}
Exclude()(NarrowAccount);
for (const field of FIELDS) Expose()(NarrowAccount.prototype, field);

const linksOf = (row: Row) => ({
  self: { href: `${BASE}/accounts/${encodeURIComponent(row.id)}` },
  team: { href: `${BASE}/teams/${encodeURIComponent(row.teamId)}` },
});

function transformAs(Class: new () => object): Page<Row>['transform'] {
  return (row) => {
    const { self, team } = linksOf(row);
    const state = instanceToPlain(Object.assign(new Class(), row), { groups: ['staff'] });
    return halson(state).addLink('self', self).addLink('team', team);
  };
}

export const accounts: Page<Row> = {
  name: 'accounts',
  title: '200 plain rows under a shape, with UUIDs, a view and `baseUrl`',
  rows,
  type: Account,
  options: { type: Account, view: 'staff', baseUrl: BASE },
  map: (row) => ({
    id: row.id,
    teamId: row.teamId,
    name: row.name,
    email: row.email,
    role: row.role,
    active: row.active,
    logins: row.logins,
    createdAt: row.createdAt.toISOString(),
    _links: linksOf(row),
  }),
  transform: transformAs(StaffAccount),
};

export const narrowed: Page<Row> = {
  ...accounts,
  name: 'narrowed',
  title: 'the same rows, narrowed by `fields`',
  options: { ...accounts.options, fields: FIELDS },
  map: (row) => ({ id: row.id, teamId: row.teamId, name: row.name, role: row.role, _links: linksOf(row) }),
  transform: transformAs(NarrowAccount),
};
