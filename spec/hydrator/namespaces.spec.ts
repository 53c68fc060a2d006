import { expect, it } from 'vitest';
import { define, HalSerializer, listOf, resourceOf } from 'represent-hal';
import { faultsOf, made } from './faults.js';

const hal = new HalSerializer();

class Tide {
  height = 0;
  title = '';
  author = '';
  marks: string[] = [];
}
const properties = { height: { type: 'number' }, author: { name: 'dc:creator' }, marks: { type: listOf('string') } };
define(Tide, { xml: { namespaces: { '': 'urn:tides', dc: 'urn:dc' } }, properties });

it('reads elements and links under any prefix of their namespace', () => {
  const tide = hal.deserialize(
    Tide,
    `<t:tide xmlns:t="urn:tides" xmlns:u="urn:tides" xmlns:x="urn:dc"><t:link rel="next" href="/2"/>
       <t:height>1.5</t:height><x:creator>Ann</x:creator><t:marks>a</t:marks><u:marks>b</u:marks></t:tide>`,
    { unknown: 'error' },
  );
  expect(tide).toStrictEqual(made(Tide, { height: 1.5, author: 'Ann', marks: ['a', 'b'] }));
  expect(resourceOf(tide)?.link('next')?.href).toBe('/2');
});

it('takes no element of another namespace for its own', () => {
  const text = '<tide xmlns="urn:tides" xmlns:o="urn:other"><o:title>No</o:title></tide>';
  expect(faultsOf(() => hal.deserialize(Tide, text, { unknown: 'error' }))).toEqual(['o:title: unknown_property']);
});

it("takes the root's namespace as the default one of a class that declares none", () => {
  class Buoy {
    name = '';
  }
  expect(hal.deserialize(Buoy, '<b:buoy xmlns:b="urn:buoys"><b:name>North</b:name></b:buoy>').name).toBe('North');
});
