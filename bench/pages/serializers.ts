import { HalSerializer } from 'represent-hal';

export const serializer = new HalSerializer({
  routes: { order: '/orders/{id}', customer: '/customers/{id}', item: '/items/{id}' },
});

/** As in a browser or a worker, where no code is generated. */
export const walking = serializer.extend({ compile: false });
