Key: { hide: true }
Audit:
  readOnly: true
  properties:
    note: { readOnly: false }
Costs:
  properties:
    net: { views: [staff] }
Person:
  discriminator: { field: kind, map: { clerk: Clerk }, xml: { attribute: true } }
Tags:
  xml: { root: tags }
  properties:
    all: { type: array<string>, inline: true, xml: { list: { entry: tag } } }
Shelf:
  properties:
    labels: { type: 'array<string, string>', xml: { attributeMap: true } }
    filled:
      type: dateOf<'dd.MM.yyyy HH:mm', Europe/Berlin>
    costs: { skipWhenEmpty: written }
Team:
  properties:
    lead: { embedded: people, type: Person }
    others: { embedded: people, type: array<Person> }
Kiosk:
  links: [{ rel: help, href: /help, title: expr(context.help) }]
  embeds: [expr(context.embeds)]
