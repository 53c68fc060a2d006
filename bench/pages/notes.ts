import { instanceToPlain } from 'class-transformer';
import halson from 'halson';
import { define } from 'represent-hal';
import type { Page } from './page.js';
import { flat, Random } from './random.js';

class Note {
  id = 0;
  title = '';
  text = '';
  labels: string[] = [];
  pinned = false;
}

define(Note, { links: [{ rel: 'self', href: '/notes/{id}' }] });

const TITLES = ['買い物のメモ', '来週の会議について', '旅行の持ち物', '図書館で借りる本', '庭の手入れ'];
const LABELS = ['仕事', '家', '急ぎ', 'あとで読む'];
const SENTENCES = [
  '明日の朝までに資料を印刷しておく。',
  '駅前のパン屋は水曜日が休みらしい。',
  '会議は午後3時から、場所は2階の小さい部屋です。',
  '雨が降ったら、予定を来週に延ばすこと。',
  '帰りに牛乳と卵を買う。',
  'プリンターのインクが少なくなっているので、早めに注文する。',
  '「鍵は受付に返してください」と言われた。',
];

const random = new Random(3);

export const notes: Page<Note> = {
  name: 'notes',
  title: '100 notes in Japanese',
  rows: random.list(100, (index) =>
    Object.assign(new Note(), {
      id: 7000 + index,
      title: random.pick(TITLES),
      text: flat(random.list(random.integer(2, 9), () => random.pick(SENTENCES)).join('')),
      labels: random.list(random.integer(1, 3), () => random.pick(LABELS)),
      pinned: random.fraction() < 0.2,
    }),
  ),
  type: Note,
  map: (note) => ({
    id: note.id,
    title: note.title,
    text: note.text,
    labels: note.labels,
    pinned: note.pinned,
    _links: { self: { href: `/notes/${note.id}` } },
  }),
  transform: (note) => halson(instanceToPlain(note)).addLink('self', `/notes/${note.id}`),
};
