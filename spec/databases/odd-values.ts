/** JSON texts that some column cannot hold, or that some driver would garble. */
export const ODD_VALUES = [
  ...['"xyz"', '""', '"4xyz"', '"\\u0000"', '"\\ud800"', '"🌊"', `"'; -- :n0 ? $1 \\\\"`, '"{"', '"a&"', '"(1,"'],
  ...[
    '"0000-05-05"',
    '"0000-00-00"',
    '"+275760-09-13T00:00:00Z"',
    '"9999-12-31T23:59:59.999Z"',
    '"99:99"',
    '"NaN"',
    '"infinity"',
  ],
  ...['88888888888', '99999999999999999999999', '1e300', '1e-300', '-1', '2.5', 'true', 'null'],
  ...[
    '[]',
    '["m","n"]',
    '[["m"],1]',
    '[null]',
    '[300]',
    '{}',
    '{"k":2}',
    '{"k":99999999999999999999}',
    '{"type":"Point"}',
  ],
  ...['{"days":1e300}', '{"x":1,"y":"z"}', '{"toString":1}', JSON.stringify('9'.repeat(5000))],
];

/** A JSON text as it stands in a URL: a string without its quotes, and anything else as it is. */
export const inUrl = (json: string) =>
  encodeURIComponent((json.startsWith('"') ? JSON.parse(json) : json).replace(/\p{Surrogate}/gu, '?'));
