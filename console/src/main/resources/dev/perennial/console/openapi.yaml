openapi: 3.1.0
info:
  title: Perennial
  version: "1"
  description: |
    Reads and steers a crawl. Times are RFC 3339 in UTC. A field without a value is left out, and later releases
    may add fields. A listing goes on from its `cursor`, which is opaque. Every POST and PUT needs
    `Content-Type: application/json` or another type that it lists, and answers 202 if the schedulers carry it out a moment later.
    A GET needs the role reader and any other method the role editor, unless its summary says admin. A token for one
    collection may use the operations that take `collection`, where its own is implied, those under `/memento/`, and
    those whose summary says so. It gets 403 from the others, and for naming another collection.
  license: { name: Apache-2.0, identifier: Apache-2.0 }
security: [{}, { bearer: [] }, { basic: [] }]
paths:
  /api/v1/status:
    get:
      operationId: getStatus
      summary: The crawl as a whole, and what it waits for
      parameters: [{ $ref: "#/components/parameters/collection" }]
      responses:
        "200": { description: The status, content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/status/history:
    get:
      operationId: getRateHistory
      summary: The fetch rate over the last half hour that this console has run
      responses:
        "200": { description: Oldest first, content: { application/json: { schema: { $ref: "#/components/schemas/RateHistory" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/sites:
    get:
      operationId: listSites
      summary: Sites in the order of their names
      parameters:
        - name: q
          in: query
          description: Part of the name. From 10,000 sites on, its beginning, with or without `www.`.
          schema: { type: string }
        - { name: state, in: query, schema: { $ref: "#/components/schemas/SiteState" } }
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: A filtered listing may be empty and yet have a cursor, content: { application/json: { schema: { $ref: "#/components/schemas/Sites" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/sites/{host}:
    get:
      operationId: getSite
      summary: One site
      parameters: [{ $ref: "#/components/parameters/host" }, { $ref: "#/components/parameters/collection" }]
      responses:
        "200": { description: The site, content: { application/json: { schema: { $ref: "#/components/schemas/Site" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/sites/{host}/pages:
    get:
      operationId: listPages
      summary: The archived pages of a site, roughly in the order in which they were found
      description: >-
        They come in groups of 128 pages that were found at about the same time, and by URL within a group. A cursor
        from another site's listing is a 400. Do not depend on the order.
      parameters:
        - $ref: "#/components/parameters/host"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: The pages, content: { application/json: { schema: { $ref: "#/components/schemas/Pages" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/sites/{host}/pause:
    post:
      operationId: pauseSite
      summary: Make no requests to a site until it is resumed
      parameters: [{ $ref: "#/components/parameters/host" }]
      responses: &accepted
        "202": { description: Sent to the scheduler, content: { application/json: { schema: { $ref: "#/components/schemas/Receipt" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/sites/{host}/resume:
    post:
      operationId: resumeSite
      summary: Go on with a paused site
      parameters: [{ $ref: "#/components/parameters/host" }]
      responses: *accepted
  /api/v1/sites/{host}/overrule:
    post:
      operationId: overruleSite
      summary: Fetch what one learned rule of a site holds back, or what any does
      parameters:
        - { $ref: "#/components/parameters/host" }
        - { name: rule, in: query, description: "The id of one rule. Without it, all that the site has learned and will learn.", schema: { type: string } }
      responses: *accepted
  /api/v1/sites/{host}/remove:
    post:
      operationId: removeSite
      summary: Stop crawling a site, keeping its archive
      parameters: [{ $ref: "#/components/parameters/host" }]
      responses: *accepted
  /api/v1/sites/{host}/purge:
    post:
      operationId: purgeSite
      summary: Stop crawling a site, and remove it from the archive, the indexes and the change feed for good
      parameters: [{ $ref: "#/components/parameters/host" }]
      responses: &purgeRecorded
        "202": { description: Recorded, content: { application/json: { schema: { $ref: "#/components/schemas/PurgeReceipt" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page:
    get:
      operationId: getPage
      summary: What the crawl knows about a URL and means to do with it, even if that is nothing
      parameters: [{ $ref: "#/components/parameters/url" }, { $ref: "#/components/parameters/collection" }]
      responses:
        "200": { description: The page, content: { application/json: { schema: { $ref: "#/components/schemas/Page" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/visits:
    get:
      operationId: listVisits
      summary: Every visit to a page
      parameters: &visitParameters
        - $ref: "#/components/parameters/url"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/collection"
      responses: &visits
        "200": { description: Newest first, content: { application/json: { schema: { $ref: "#/components/schemas/Visits" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/versions:
    get:
      operationId: listVersions
      summary: The visits at which a page showed other bytes, went away or came back
      parameters: *visitParameters
      responses: *visits
  /api/v1/page/diff:
    get:
      operationId: getDiff
      summary: How the text of two versions differs, by default at the last change
      parameters:
        - $ref: "#/components/parameters/url"
        - { name: from, in: query, description: By default the version before `to`, schema: { $ref: "#/components/schemas/GivenTime" } }
        - { name: to, in: query, description: With `from` alone the newest version, schema: { $ref: "#/components/schemas/GivenTime" } }
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: At most 2000 rows, content: { application/json: { schema: { $ref: "#/components/schemas/Diff" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/content:
    get:
      operationId: getContent
      summary: The payload of the last version up to a time, as an attachment
      parameters:
        - $ref: "#/components/parameters/url"
        - { name: at, in: query, schema: { $ref: "#/components/schemas/GivenTime" } }
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: In the media type that the page had }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/text:
    get:
      operationId: getText
      summary: The text of the last version up to a time, with its title, language, author and dates
      parameters:
        - $ref: "#/components/parameters/url"
        - { name: at, in: query, schema: { $ref: "#/components/schemas/GivenTime" } }
        - { name: format, in: query, description: "All text, the main content, or that as Markdown", schema: { enum: [text, main, markdown], default: main } }
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: The text, content: { application/json: { schema: { $ref: "#/components/schemas/Text" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/refetch:
    post:
      operationId: refetchPage
      summary: Visit a page as soon as its site allows
      parameters: [{ $ref: "#/components/parameters/collection" }]
      requestBody: &urlBody
        required: true
        content: { application/json: { schema: { type: object, required: [url], properties: { url: { type: string } } } } }
      responses: *accepted
  /api/v1/page/overrule:
    post:
      operationId: overrulePage
      summary: Lift the rule that holds a URL back, or make an alias a page of its own
      requestBody: *urlBody
      responses: *accepted
  /api/v1/page/remove:
    post:
      operationId: removePage
      summary: Stop visiting a page, keeping its archive
      requestBody: *urlBody
      responses: *accepted
  /api/v1/page/purge:
    post:
      operationId: purgePage
      summary: Stop visiting a page, and remove it from the archive, the indexes and the change feed for good
      requestBody: *urlBody
      responses: *purgeRecorded
  /api/v1/purges/{number}:
    get:
      operationId: getPurge
      summary: How far a purge has come
      parameters: [{ name: number, in: path, required: true, schema: { type: integer, minimum: 1 } }]
      responses:
        "200": { description: The purge, content: { application/json: { schema: { $ref: "#/components/schemas/PurgeStatus" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/reweigh:
    post:
      operationId: reweighPage
      summary: Set how much a page's freshness counts
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url, weight]
              properties: { url: { type: string }, weight: { type: number, minimum: 0.000001, maximum: 1000000 } }
      responses: *accepted
  /api/v1/page/noise:
    post:
      operationId: markNoise
      summary: Call the page's last change up to a time noise, so that changes in the same places give no event
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url]
              properties: { url: { type: string }, at: { $ref: "#/components/schemas/GivenTime" } }
      responses: *accepted
  /api/v1/page/noise/forget:
    post:
      operationId: forgetNoise
      summary: Take back all that was called noise on a page
      requestBody: *urlBody
      responses: *accepted
  /api/v1/seeds:
    post:
      operationId: addSeeds
      summary: Add seeds. A bad one does not hold back the others.
      parameters: [{ $ref: "#/components/parameters/collection" }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [seeds]
              properties:
                seeds:
                  type: array
                  maxItems: 10000
                  items:
                    description: A URL, or an object with `url` and optionally `weight` and `interval`
                    type: [string, object]
      responses:
        "202": { description: What became of them, content: { application/json: { schema: { $ref: "#/components/schemas/Seeded" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/budget:
    put:
      operationId: setBudget
      summary: Change the budget of a collection, by default of `default` (admin)
      parameters: [{ $ref: "#/components/parameters/collection" }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [budget], properties: { budget: { type: string, examples: [50/s, 2000/d, none] } } }
      responses: *accepted
  /api/v1/changes:
    get:
      operationId: listChanges
      summary: The change feed from its beginning, a cursor or a time
      parameters:
        - $ref: "#/components/parameters/cursor"
        - { name: since, in: query, schema: { $ref: "#/components/schemas/GivenTime" } }
        - $ref: "#/components/parameters/site"
        - $ref: "#/components/parameters/main"
        - $ref: "#/components/parameters/minWords"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/collection"
      responses: &changes
        "200": { description: The changes, content: { application/json: { schema: { $ref: "#/components/schemas/Changes" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/changes/latest:
    get:
      operationId: listLatestChanges
      summary: The latest changes, newest first, and the cursor of the feed's end. A site keeps 50, with shortened text.
      parameters:
        - $ref: "#/components/parameters/site"
        - $ref: "#/components/parameters/main"
        - $ref: "#/components/parameters/minWords"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/collection"
      responses: *changes
  /api/v1/changes/stream:
    get:
      operationId: streamChanges
      summary: The change feed as server-sent events, from a cursor or from now
      parameters:
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/site"
        - $ref: "#/components/parameters/main"
        - $ref: "#/components/parameters/minWords"
        - { name: Last-Event-ID, in: header, description: "A cursor, which wins over the parameter", schema: { type: string } }
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: "Each event's `data` is a Change and its `id` a cursor (text/event-stream)" }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/captures:
    get:
      operationId: listCaptures
      summary: The reports of `perennial capture`, newest first
      parameters: [{ $ref: "#/components/parameters/cursor" }, { $ref: "#/components/parameters/limit" }]
      responses:
        "200": { description: The captures, content: { application/json: { schema: { $ref: "#/components/schemas/Captures" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/captures/{id}:
    get:
      operationId: getCapture
      summary: The report of one capture
      parameters: [{ $ref: "#/components/parameters/capture" }]
      responses:
        "200": { description: The report, content: { application/json: { schema: { $ref: "#/components/schemas/Capture" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/captures/{id}/tree:
    get:
      operationId: getCaptureTree
      summary: Nodes of a capture's folded site tree, numbered breadth-first from the root, 0
      parameters:
        - $ref: "#/components/parameters/capture"
        - { name: from, in: query, description: The id of the first node, schema: { type: integer, minimum: 0, default: 0 } }
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { description: The nodes, content: { application/json: { schema: { $ref: "#/components/schemas/TreeNodes" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/captures/{id}/tree.graphml:
    get:
      operationId: getCaptureGraph
      summary: The whole folded site tree
      parameters: [{ $ref: "#/components/parameters/capture" }]
      responses:
        "200": { description: GraphML (application/graphml+xml) }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections:
    get:
      operationId: listCollections
      summary: The collections with their counts
      parameters:
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: In the order of their names, content: { application/json: { schema: { $ref: "#/components/schemas/Collections" } } } }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: addCollection
      summary: Make a collection. It is a 409 if the name is taken.
      requestBody: &collectionBody
        required: true
        description: At most 3 MiB
        content:
          application/json: { schema: { $ref: "#/components/schemas/GivenCollection" } }
          application/yaml: { schema: { $ref: "#/components/schemas/GivenCollection" } }
      responses:
        "201": { description: It is stored, content: { application/json: { schema: { $ref: "#/components/schemas/Edited" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}:
    get:
      operationId: getCollection
      summary: One collection, without its secrets (also with its own token)
      parameters:
        - $ref: "#/components/parameters/collectionName"
      responses:
        "200": { description: The collection, content: { application/json: { schema: { $ref: "#/components/schemas/Collection" } } } }
        default: { $ref: "#/components/responses/Problem" }
    put:
      operationId: applyCollection
      summary: Make or replace a collection. It is a 409 if `version` is given and is not the latest. Its own token may replace it.
      parameters:
        - $ref: "#/components/parameters/collectionName"
        - { name: dry_run, in: query, description: Store nothing and count the pages that it would touch, schema: { type: boolean, default: false } }
      requestBody: *collectionBody
      responses:
        "200": { description: What became of it, content: { application/json: { schema: { $ref: "#/components/schemas/Edited" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}/yaml:
    get:
      operationId: getCollectionYaml
      summary: One collection as `collection show` prints it (also with its own token)
      parameters:
        - $ref: "#/components/parameters/collectionName"
      responses:
        "200": { description: application/yaml }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}/history:
    get:
      operationId: listCollectionVersions
      summary: The latest versions of a collection (also with its own token)
      parameters:
        - $ref: "#/components/parameters/collectionName"
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 50, default: 10 } }
      responses:
        "200": { description: Newest first, content: { application/json: { schema: { $ref: "#/components/schemas/CollectionVersions" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}/pause:
    post:
      operationId: pauseCollection
      summary: Fetch nothing for a collection until it is resumed (also with its own token)
      parameters:
        - $ref: "#/components/parameters/collectionName"
      responses:
        "200": { description: It is stored, content: { application/json: { schema: { $ref: "#/components/schemas/Edited" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}/resume:
    post:
      operationId: resumeCollection
      summary: Go on with a paused collection (also with its own token)
      parameters:
        - $ref: "#/components/parameters/collectionName"
      responses:
        "200": { description: It is stored, content: { application/json: { schema: { $ref: "#/components/schemas/Edited" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}/remove:
    post:
      operationId: removeCollection
      summary: Remove a collection, keeping its archive
      parameters:
        - $ref: "#/components/parameters/collectionName"
      responses:
        "200": { description: It is stored, content: { application/json: { schema: { $ref: "#/components/schemas/Edited" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collections/{name}/purge:
    post:
      operationId: purgeCollection
      summary: Remove the pages that only this collection has from the archive, the indexes and the change feed for good (admin)
      parameters:
        - $ref: "#/components/parameters/collectionName"
      responses: *purgeRecorded
  /api/v1/collections/{name}/test-url:
    post:
      operationId: testUrl
      summary: Whether a collection, which need not be stored, would follow a link to a URL (also with its own token)
      parameters:
        - $ref: "#/components/parameters/collectionName"
        - $ref: "#/components/parameters/url"
      requestBody: *collectionBody
      responses:
        "200": { description: The answer, content: { application/json: { schema: { $ref: "#/components/schemas/ScopeAnswer" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/collection-settings:
    get:
      operationId: listCollectionSettings
      summary: The settings that a collection can have. Any token may ask.
      responses:
        "200": { description: The settings, content: { application/json: { schema: { $ref: "#/components/schemas/Settings" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/seed-file:
    post:
      operationId: readSeedFile
      summary: Read up to 10,000 seeds from text, CSV or JSON Lines, and store nothing. Any editor's token may ask.
      requestBody: { required: true, description: At most 3 MiB, content: { application/octet-stream: {} } }
      responses:
        "200": { description: Its seeds and bad lines, content: { application/json: { schema: { $ref: "#/components/schemas/SeedFile" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/picker:
    get:
      operationId: getPickerPage
      summary: An archived page in a sandbox, with the number of each element in `data-perennial-element`
      parameters:
        - $ref: "#/components/parameters/url"
        - { name: at, in: query, description: By default the newest version, schema: { $ref: "#/components/schemas/GivenTime" } }
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: HTML without scripts }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/selectors:
    get:
      operationId: suggestSelectors
      summary: CSS selectors for an element of an archived page
      parameters:
        - $ref: "#/components/parameters/url"
        - { name: at, in: query, description: By default the newest version, schema: { $ref: "#/components/schemas/GivenTime" } }
        - { name: element, in: query, required: true, schema: { type: integer, minimum: 1 } }
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: The first matches that element alone, content: { application/json: { schema: { $ref: "#/components/schemas/Selectors" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/page/preview:
    post:
      operationId: previewSelectors
      summary: Which of a page's last 20 changes these selectors would have reported. It stores nothing.
      parameters:
        - $ref: "#/components/parameters/collection"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url, watch, ignore]
              additionalProperties: false
              properties:
                url: { type: string }
                at: { $ref: "#/components/schemas/GivenTime", description: The version in which to find the matches }
                watch: { type: array, maxItems: 100, items: { type: string } }
                ignore: { type: array, maxItems: 100, items: { type: string } }
      responses:
        "200": { description: The preview, content: { application/json: { schema: { $ref: "#/components/schemas/Preview" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/me:
    get:
      operationId: getCaller
      summary: Who the caller is. Any token may ask.
      responses:
        "200": { description: The caller, content: { application/json: { schema: { $ref: "#/components/schemas/Caller" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/tokens:
    get:
      operationId: listTokens
      summary: The named tokens in force, without their secrets (admin)
      responses:
        "200": { description: In the order of their names, content: { application/json: { schema: { $ref: "#/components/schemas/Tokens" } } } }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: addToken
      summary: Make a named token. From the first on, the console asks everyone for a token. (admin)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, role]
              additionalProperties: false
              properties:
                name: { type: string, pattern: "^[a-z0-9][a-z0-9._-]{0,62}$" }
                role: { $ref: "#/components/schemas/Role" }
                collection: { type: string, pattern: "^[a-z0-9][a-z0-9_-]{0,62}$" }
      responses:
        "201": { description: The only answer that holds its secret, content: { application/json: { schema: { $ref: "#/components/schemas/IssuedToken" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/tokens/{name}/revoke:
    post:
      operationId: revokeToken
      summary: End a named token (admin)
      parameters: [{ name: name, in: path, required: true, schema: { type: string } }]
      responses:
        "200": { description: It is revoked, content: { application/json: { schema: { $ref: "#/components/schemas/Receipt" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/audit:
    get:
      operationId: listAuditEntries
      summary: Who changed what and when (admin)
      parameters: [{ $ref: "#/components/parameters/cursor" }, { $ref: "#/components/parameters/limit" }]
      responses:
        "200": { description: Newest first, content: { application/json: { schema: { $ref: "#/components/schemas/AuditEntries" } } } }
        default: { $ref: "#/components/responses/Problem" }
  /api/v1/openapi.yaml:
    get:
      operationId: getDescription
      summary: This file
      responses: { "200": { description: OpenAPI 3.1 } }
  /changes.atom:
    get:
      operationId: getAtomFeed
      summary: The latest changes as an Atom feed
      parameters:
        - $ref: "#/components/parameters/site"
        - $ref: "#/components/parameters/main"
        - $ref: "#/components/parameters/minWords"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/collection"
      responses:
        "200": { description: RFC 4287 (application/atom+xml) }
        default: { $ref: "#/components/responses/Problem" }
  /memento/collection/{name}/timegate/{url}:
    get:
      operationId: getCollectionTimeGate
      summary: The Memento TimeGate of a URL (RFC 7089), within one collection
      parameters:
        - $ref: "#/components/parameters/collectionName"
        - $ref: "#/components/parameters/originalUrl"
        - { name: Accept-Datetime, in: header, schema: { type: string } }
      responses:
        "302": { description: "To the version in force at that time, or to the first" }
        default: { $ref: "#/components/responses/Problem" }
  /memento/collection/{name}/timemap/{url}:
    get:
      operationId: getCollectionTimeMap
      summary: The Memento TimeMap of a URL, 1000 versions at a time, within one collection
      parameters: [{ $ref: "#/components/parameters/collectionName" }, { $ref: "#/components/parameters/originalUrl" }]
      responses:
        "200": { description: RFC 7089 (application/link-format) }
        default: { $ref: "#/components/responses/Problem" }
  /memento/collection/{name}/{time}/{url}:
    get:
      operationId: getCollectionMemento
      summary: An archived version, in a sandbox, within one collection
      parameters:
        - $ref: "#/components/parameters/collectionName"
        - { name: time, in: path, required: true, schema: { type: string, pattern: "^\\d{14}(\\d{3})?$" } }
        - $ref: "#/components/parameters/originalUrl"
      responses:
        "200": { description: The version. HTML has no scripts and points into the archive. }
        "302": { description: "To the version in force at that time, or to the first" }
        default: { $ref: "#/components/responses/Problem" }
  /memento/timegate/{url}:
    get:
      operationId: getTimeGate
      summary: The Memento TimeGate of a URL (RFC 7089)
      parameters:
        - $ref: "#/components/parameters/originalUrl"
        - { name: Accept-Datetime, in: header, schema: { type: string } }
      responses:
        "302": { description: "To the version in force at that time, or to the first" }
        default: { $ref: "#/components/responses/Problem" }
  /memento/timemap/{url}:
    get:
      operationId: getTimeMap
      summary: The Memento TimeMap of a URL, 1000 versions at a time
      parameters: [{ $ref: "#/components/parameters/originalUrl" }]
      responses:
        "200": { description: RFC 7089 (application/link-format) }
        default: { $ref: "#/components/responses/Problem" }
  /memento/{time}/{url}:
    get:
      operationId: getMemento
      summary: An archived version, in a sandbox
      parameters:
        - { name: time, in: path, required: true, schema: { type: string, pattern: "^\\d{14}(\\d{3})?$" } }
        - $ref: "#/components/parameters/originalUrl"
      responses:
        "200": { description: The version. HTML has no scripts and points into the archive. }
        "302": { description: "To the version in force at that time, or to the first" }
        default: { $ref: "#/components/responses/Problem" }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer, description: "A named token, or the value of --http-token" }
    basic: { type: http, scheme: basic, description: Any user with the token as the password }
  parameters:
    url: { name: url, in: query, required: true, description: Canonicalised as a seed is, schema: { type: string } }
    originalUrl: { name: url, in: path, required: true, description: Written out and not escaped, schema: { type: string } }
    host: { name: host, in: path, required: true, schema: { type: string } }
    capture: { name: id, in: path, required: true, schema: { type: string } }
    site: { name: site, in: query, description: A host name, schema: { type: string } }
    collection: { name: collection, in: query, description: Keeps to this collection, schema: { type: string } }
    collectionName: { name: name, in: path, required: true, schema: { type: string, pattern: "^[a-z0-9][a-z0-9_-]{0,62}$" } }
    main: { name: main, in: query, description: Only events whose `main` is true, schema: { type: boolean, default: false } }
    minWords: { name: min_words, in: query, description: Leaves out edits that added and removed fewer words, schema: { type: integer, minimum: 0 } }
    cursor: { name: cursor, in: query, schema: { type: string } }
    limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 50 } }
  responses:
    Problem:
      description: >-
        400 bad input, 401 no valid token, 403 not allowed for this token, site or host name, 404 no such thing,
        409 changed by someone else, 413 too large (over 1 MiB unless the operation says otherwise),
        415 not JSON, 503 the store, bus or archive does not answer
      content: { application/json: { schema: { type: object, required: [error], properties: { error: { type: string } } } } }
  schemas:
    Time: { type: string, format: date-time }
    GivenTime: { type: string, examples: ["2026-03-01T12:00:00Z", "2026-03-01", "20260301120000", 2h] }
    Count: { type: integer, minimum: 0 }
    Amount: { type: number, minimum: 0 }
    Share: { type: number, minimum: 0, maximum: 1 }
    Counts: { type: object, additionalProperties: { $ref: "#/components/schemas/Count" } }
    ChangeKind: { enum: [new, changed, gone] }
    SiteState: { enum: [active, overloaded, failing, paused, removed] }
    PurgeReceipt: { type: object, required: [purge, message], properties: { purge: { type: integer, description: Its number }, message: { type: string } } }
    PurgeStatus:
      type: object
      required: [purge, state]
      properties:
        purge: { type: integer }
        state: { enum: [waiting, rewriting, finished], description: "From rewriting on, nothing shows the pages. At finished, their records have left the WARC files." }
        problem: { type: string, description: Why the last attempt failed. It is tried again. }
        problem_time: { type: string, format: date-time }
    Receipt: { type: object, required: [message], properties: { message: { type: string } } }
    Role: { enum: [reader, editor, admin] }
    Via: { enum: [token, http_token, open_console, command_line], description: How someone was identified }
    Caller:
      type: object
      required: [name, via, role]
      properties:
        name: { type: string }
        via: { $ref: "#/components/schemas/Via" }
        role: { $ref: "#/components/schemas/Role" }
        collection: { type: string, description: The only one that the role holds for }
    Token:
      type: object
      required: [name, created, created_by]
      properties:
        name: { type: string }
        role: { $ref: "#/components/schemas/Role", description: Absent if only a later release knows it }
        collection: { type: string }
        created: { $ref: "#/components/schemas/Time" }
        created_by: { type: string }
    Tokens:
      type: object
      required: [tokens]
      properties:
        tokens: { type: array, items: { $ref: "#/components/schemas/Token" } }
    IssuedToken:
      type: object
      required: [token, secret]
      properties:
        token: { $ref: "#/components/schemas/Token" }
        secret: { type: string }
    AuditEntry:
      type: object
      required: [id, time, author, via, action, target]
      properties:
        id: { $ref: "#/components/schemas/Count", description: Counts from 1 without gaps }
        time: { $ref: "#/components/schemas/Time" }
        author: { type: string, description: A token's name or a user of the operating system }
        via: { $ref: "#/components/schemas/Via" }
        action: { type: string, description: Named as the command is, examples: [pause, token add] }
        target: { type: string }
        detail: { type: string }
    AuditEntries:
      type: object
      required: [entries]
      properties:
        entries: { type: array, items: { $ref: "#/components/schemas/AuditEntry" } }
        cursor: { type: string }
    Status:
      type: object
      required: [state, partitions, sites, pages, unfetched, outside, due, in_flight, visits, revisits, visits_by_status, events, refused, urls_exchanged, rate, discovery, connections, overloaded_sites, intervals, lag, dead_letters]
      properties:
        state: { enum: [not_started, running, degraded, stopped], description: Degraded means that some partitions have no scheduler }
        reported: { $ref: "#/components/schemas/Time" }
        waiting: { $ref: "#/components/schemas/Wait", description: Absent while nothing holds the crawl back }
        partitions: { $ref: "#/components/schemas/Partitions" }
        sites: { $ref: "#/components/schemas/Count" }
        pages: { $ref: "#/components/schemas/Count" }
        unfetched: { $ref: "#/components/schemas/Count" }
        due: { $ref: "#/components/schemas/Count" }
        in_flight: { $ref: "#/components/schemas/Count" }
        visits: { $ref: "#/components/schemas/Count" }
        revisits: { $ref: "#/components/schemas/Count" }
        visits_by_status: { $ref: "#/components/schemas/Counts" }
        events: { $ref: "#/components/schemas/Events" }
        change_share: { $ref: "#/components/schemas/Share", description: Revisits that found a change }
        refused: { $ref: "#/components/schemas/Counts", description: Refused links by reason }
        outside: { $ref: "#/components/schemas/Count", description: URLs that `--max-pages` keeps out }
        urls_exchanged: { $ref: "#/components/schemas/Count", description: Links passed between sites and scores passed between partitions }
        rate: { $ref: "#/components/schemas/Rate" }
        discovery: { $ref: "#/components/schemas/Discovery" }
        outlook: { $ref: "#/components/schemas/Outlooks" }
        connections: { $ref: "#/components/schemas/Connections" }
        overloaded_sites: { $ref: "#/components/schemas/Count" }
        intervals: { type: array, items: { $ref: "#/components/schemas/IntervalBin" } }
        lag: { $ref: "#/components/schemas/Lag", description: Messages that wait for each stage }
        dead_letters: { $ref: "#/components/schemas/Count" }
    Wait:
      type: object
      required: [reason, explanation]
      properties:
        reason: { enum: [schedulers, fetchers, pipeline, connections, budget, politeness, sites_postponed, nothing_due] }
        explanation: { type: string }
        until: { $ref: "#/components/schemas/Time" }
    Discovery:
      type: object
      required: [share, source]
      properties:
        share: { $ref: "#/components/schemas/Share", description: The part of the fetches that new URLs get while revisits wait too }
        source: { enum: [fixed, adaptive, even], description: Even means that there is no budget to split }
    Partitions:
      type: object
      required: [total, running]
      properties:
        total: { $ref: "#/components/schemas/Count" }
        running: { $ref: "#/components/schemas/Count" }
    Events:
      type: object
      required: [new, changed, gone]
      properties:
        new: { $ref: "#/components/schemas/Count" }
        changed: { $ref: "#/components/schemas/Count" }
        gone: { $ref: "#/components/schemas/Count" }
    Rate:
      type: object
      required: [fetches_per_second, first_fetches_per_second]
      properties:
        fetches_per_second: { $ref: "#/components/schemas/Amount" }
        first_fetches_per_second: { $ref: "#/components/schemas/Amount" }
        budget_per_second: { $ref: "#/components/schemas/Amount" }
        least_budget_per_second: { $ref: "#/components/schemas/Amount", description: Present if the budget is impossible }
    Outlooks:
      type: object
      required: [revisits_per_second, current, half, twice]
      properties:
        revisits_per_second: { $ref: "#/components/schemas/Amount" }
        current: { $ref: "#/components/schemas/Outlook" }
        half: { $ref: "#/components/schemas/Outlook", description: With half the budget or without one half the revisits }
        twice: { $ref: "#/components/schemas/Outlook" }
    Outlook:
      type: object
      required: [freshness, age_seconds]
      properties:
        freshness: { $ref: "#/components/schemas/Share" }
        age_seconds: { $ref: "#/components/schemas/Amount" }
    Connections:
      type: object
      required: [needed, in_use, limit, expired_leases]
      properties:
        needed: { $ref: "#/components/schemas/Amount" }
        in_use: { $ref: "#/components/schemas/Count" }
        limit: { $ref: "#/components/schemas/Count" }
        expired_leases: { $ref: "#/components/schemas/Count" }
    IntervalBin:
      type: object
      required: [from_seconds, to_seconds, pages]
      properties:
        from_seconds: { $ref: "#/components/schemas/Count" }
        to_seconds: { $ref: "#/components/schemas/Count" }
        pages: { $ref: "#/components/schemas/Count" }
    Lag:
      type: object
      required: [scheduler]
      properties:
        scheduler: { $ref: "#/components/schemas/Count" }
        fetcher: { $ref: "#/components/schemas/Count" }
        parser: { $ref: "#/components/schemas/Count" }
        estimator: { $ref: "#/components/schemas/Count" }
    RateHistory:
      type: object
      required: [samples]
      properties:
        samples: { type: array, items: { $ref: "#/components/schemas/RateSample" } }
    RateSample:
      type: object
      required: [time, fetches_per_second, first_fetches_per_second]
      properties:
        time: { $ref: "#/components/schemas/Time" }
        fetches_per_second: { $ref: "#/components/schemas/Amount" }
        first_fetches_per_second: { $ref: "#/components/schemas/Amount" }
        budget_per_second: { $ref: "#/components/schemas/Amount" }
    Sites:
      type: object
      required: [sites]
      properties:
        sites: { type: array, items: { $ref: "#/components/schemas/Site" } }
        cursor: { type: string }
    Site:
      type: object
      required: [host, collections, state, pages, unfetched, due, load_per_second, delay_seconds, download_seconds, visits, errors, events, robots, refused, learned]
      properties:
        host: { type: string }
        collections: { $ref: "#/components/schemas/CollectionNames" }
        address: { type: string, description: The IP address under which its requests are counted }
        state: { $ref: "#/components/schemas/SiteState" }
        pages: { $ref: "#/components/schemas/Count" }
        unfetched: { $ref: "#/components/schemas/Count" }
        due: { $ref: "#/components/schemas/Count" }
        load_per_second: { $ref: "#/components/schemas/Amount", description: Planned revisits }
        capacity_per_second: { $ref: "#/components/schemas/Amount", description: The most that politeness allows }
        delay_seconds: { $ref: "#/components/schemas/Amount" }
        download_seconds: { $ref: "#/components/schemas/Amount" }
        next_request: { $ref: "#/components/schemas/Time" }
        visits: { $ref: "#/components/schemas/Count" }
        errors: { $ref: "#/components/schemas/Count" }
        events: { $ref: "#/components/schemas/Count" }
        last_error: { type: string }
        last_error_time: { $ref: "#/components/schemas/Time" }
        robots: { enum: [unknown, open, rules, unreachable] }
        refused: { $ref: "#/components/schemas/Counts" }
        learned:
          type: object
          required: [held, aliases, catch_all, overruled, rules]
          properties:
            held: { $ref: "#/components/schemas/Count", description: URLs that its rules hold back }
            aliases: { $ref: "#/components/schemas/Count" }
            catch_all: { type: boolean, description: It has answered 200 for a made-up URL }
            overruled: { type: boolean }
            rules: { type: array, items: { $ref: "#/components/schemas/LearnedRule" } }
    LearnedRule:
      type: object
      required: [id, kind, pattern, evidence, held, overruled]
      properties:
        id: { type: string }
        kind: { enum: [shape, family, parameter, catch_all] }
        pattern: { type: string }
        parameter: { type: string, description: The name of the parameter that does not matter }
        evidence: { type: string }
        held: { $ref: "#/components/schemas/Count" }
        overruled: { type: boolean }
    Pages:
      type: object
      required: [pages]
      properties:
        pages: { type: array, items: { $ref: "#/components/schemas/Page" } }
        cursor: { type: string }
    Page:
      type: object
      required: [url, site, collections, state, explanation]
      properties:
        url: { type: string, description: Canonical. For the target of a redirect it is the page that redirects. }
        site: { type: string }
        collections: { $ref: "#/components/schemas/CollectionNames" }
        state: { enum: [live, gone, moved, failing, forbidden, waiting, outside, held, alias, removed, refused, unknown] }
        alias_of: { type: string, description: The page that is visited in its place }
        aliases: { type: array, items: { type: string }, description: At most 16 }
        rule: { $ref: "#/components/schemas/LearnedRule", description: What holds it back }
        explanation: { type: string }
        title: { type: string }
        discovered: { $ref: "#/components/schemas/Time" }
        role: { enum: [page, seed, requisite, sitemap, feed] }
        depth: { $ref: "#/components/schemas/Count" }
        weight: { $ref: "#/components/schemas/Amount" }
        last_visit: { $ref: "#/components/schemas/Visit" }
        next_visit: { $ref: "#/components/schemas/Time" }
        changes_per_day: { $ref: "#/components/schemas/Amount" }
        robots:
          description: The archived version of robots.txt that forbade it
          type: object
          required: [url, time]
          properties: { url: { type: string }, time: { $ref: "#/components/schemas/Time" } }
        marked_noise: { $ref: "#/components/schemas/Count", description: The places that were called noise }
        yield:
          description: The new pages that it leads to. Absent if there are none.
          type: object
          required: [new_pages_per_day, own_share]
          properties:
            new_pages_per_day: { $ref: "#/components/schemas/Amount" }
            own_share: { $ref: "#/components/schemas/Share", description: The part that is worth finding and that no better page leads to }
        importance:
          description: What `--order` has found. Absent with `breadth`.
          type: object
          required: [factor]
          properties:
            factor: { $ref: "#/components/schemas/Count", description: On the page's weight }
            backlinks: { $ref: "#/components/schemas/Count" }
            pagerank: { $ref: "#/components/schemas/Amount", description: 1 for a page that nothing links to. With `backlinks` it is a first estimate only. }
            on_topic: { type: boolean }
        search:
          description: What `--queries` does to the page. Absent without them, and for sitemaps, feeds and pages that are gone.
          type: object
          required: [weight, explanation, terms]
          properties:
            weight: { $ref: "#/components/schemas/Amount" }
            explanation: { type: string }
            terms:
              description: The words that bring the page the most attention, with its estimated rank for each.
              type: array
              items:
                type: object
                required: [word, rank]
                properties:
                  word: { type: string }
                  rank: { $ref: "#/components/schemas/Count" }
    Visits:
      type: object
      required: [url, visits]
      properties:
        url: { type: string }
        visits: { type: array, items: { $ref: "#/components/schemas/Visit" } }
        cursor: { type: string }
    Visit:
      type: object
      required: [time, status, duration_seconds, payload_bytes, truncated]
      properties:
        time: { $ref: "#/components/schemas/Time" }
        status: { enum: [content, identical, not_modified, redirect, gone, throttled, http_error, network_error, timeout, redirect_loop, robots_denied, address_refused] }
        http_status: { $ref: "#/components/schemas/Count" }
        detail: { type: string }
        duration_seconds: { $ref: "#/components/schemas/Amount" }
        payload_bytes: { $ref: "#/components/schemas/Count" }
        truncated: { type: boolean }
        final_url: { type: string }
        redirect_url: { type: string }
        unconfirmed: { type: boolean, description: What it showed awaited a second fetch and is no version. The detail says why. }
        change: { $ref: "#/components/schemas/ChangeKind", description: Absent if nothing but noise changed }
        title: { type: string }
        media_type: { type: string }
        digest: { type: string }
        archived: { $ref: "#/components/schemas/Archived", description: The response record that holds what the page showed }
        memento: { type: string, description: Relative to the root of the console }
    Archived:
      type: object
      required: [file, offset, length]
      properties:
        file: { type: string }
        offset: { $ref: "#/components/schemas/Count" }
        length: { $ref: "#/components/schemas/Count" }
    Text:
      type: object
      required: [url, time, title, text]
      properties:
        url: { type: string }
        time: { $ref: "#/components/schemas/Time" }
        title: { type: string }
        language: { type: string, description: A tag of BCP 47 }
        author: { type: string }
        published: { type: string, description: "A time of RFC 3339, or a date alone" }
        modified: { type: string, description: "A time of RFC 3339, or a date alone" }
        text: { type: string }
    Diff:
      type: object
      required: [url, from, to, same_bytes, truncated, rows]
      properties:
        url: { type: string }
        from: { $ref: "#/components/schemas/Time" }
        to: { $ref: "#/components/schemas/Time" }
        same_bytes: { type: boolean }
        truncated: { type: boolean }
        rows: { type: array, items: { $ref: "#/components/schemas/DiffRow" } }
    DiffRow:
      type: object
      required: [kind, before, after]
      properties:
        kind: { enum: [same, changed, skipped] }
        before: { type: array, items: { $ref: "#/components/schemas/Span" } }
        after: { type: array, items: { $ref: "#/components/schemas/Span" } }
        blocks: { $ref: "#/components/schemas/Count", description: How many unchanged blocks were skipped }
    Span:
      type: object
      required: [text, changed]
      properties:
        text: { type: string }
        changed: { type: boolean }
    Changes:
      type: object
      required: [changes, cursor, more]
      properties:
        changes: { type: array, items: { $ref: "#/components/schemas/Change" } }
        cursor: { type: string }
        more: { type: boolean }
    Change:
      type: object
      required: [id, url, collections, time, kind, main, title, added, removed, text_truncated, http_status, noindex]
      properties:
        id: { type: string, description: The same for a repeat of this event }
        collections: { $ref: "#/components/schemas/CollectionNames" }
        url: { type: string }
        time: { $ref: "#/components/schemas/Time", description: When the page was fetched }
        kind: { $ref: "#/components/schemas/ChangeKind" }
        title: { type: string }
        added: { type: array, items: { type: string } }
        removed: { type: array, items: { type: string } }
        text_truncated: { type: boolean }
        main: { type: boolean, description: "False for an edit of menus or footers only, and for images, scripts, styles and fonts" }
        reason: { type: string, description: "Why the page is gone, or what else the event is about beside its text" }
        words_added: { $ref: "#/components/schemas/Count" }
        words_removed: { $ref: "#/components/schemas/Count" }
        changed_share: { type: number, minimum: 0, maximum: 1, description: Those words as a share of the words of both versions }
        http_status: { $ref: "#/components/schemas/Count" }
        media_type: { type: string }
        final_url: { type: string }
        aliases: { type: array, items: { type: string }, description: Up to 16 other URLs that redirect to the page or show the same }
        noindex: { type: boolean }
        archived: { $ref: "#/components/schemas/Archived" }
        cursor: { type: string, description: Resumes the feed after this event }
    Captures:
      type: object
      required: [captures]
      properties:
        captures: { type: array, items: { $ref: "#/components/schemas/Capture" } }
        cursor: { type: string }
    Capture:
      type: object
      required: [id, url, strategy, started, complete, pages, coherent, incoherent, blur, new, changed, gone]
      properties:
        id: { type: string }
        url: { type: string, description: The start page }
        strategy: { enum: [coherent, sharp] }
        schedule: { enum: [selective, revisits, threshold, intervals] }
        planned: { enum: [offline, online] }
        compare: { enum: [bytes, text, shingles] }
        started: { $ref: "#/components/schemas/Time" }
        ended: { $ref: "#/components/schemas/Time" }
        span_seconds: { $ref: "#/components/schemas/Amount", description: From the first request for a page to the last }
        complete: { type: boolean }
        stopped: { type: string, description: Why it is not complete }
        limit: { $ref: "#/components/schemas/Count", description: The limit of pages if that left some out }
        pages: { $ref: "#/components/schemas/Count" }
        coherent: { $ref: "#/components/schemas/Count" }
        incoherent: { $ref: "#/components/schemas/Count" }
        unverified: { $ref: "#/components/schemas/Count", description: Pages with no second version to compare }
        blur: { $ref: "#/components/schemas/Amount", description: Expected changes summed over the pages }
        average_blur: { $ref: "#/components/schemas/Amount" }
        previous: { type: string, description: The id of the last complete capture of this start page }
        new: { $ref: "#/components/schemas/Count" }
        changed: { $ref: "#/components/schemas/Count" }
        gone: { $ref: "#/components/schemas/Count" }
        unchanged: { $ref: "#/components/schemas/Count" }
        offsite_requisites: { $ref: "#/components/schemas/Count" }
        skipped: { $ref: "#/components/schemas/Counts", description: URLs that gave no page by reason }
        rates: { $ref: "#/components/schemas/Counts", description: Pages by the source of their change rate }
        wacz: { type: string, description: A path on the machine that made the capture }
        graphml: { type: string }
    TreeNodes:
      type: object
      required: [nodes]
      properties:
        nodes: { type: array, items: { $ref: "#/components/schemas/TreeNode" } }
    TreeNode:
      type: object
      required: [id, state, incoherent, pages, changes, children]
      properties:
        id: { $ref: "#/components/schemas/Count" }
        parent: { $ref: "#/components/schemas/Count" }
        url: { type: string, description: Absent for the node that folds its parent's unchanged subtrees }
        state: { enum: [unchanged, new, changed, links_changed, missing] }
        incoherent: { type: boolean }
        pages: { $ref: "#/components/schemas/Count", description: At and below the node }
        changes: { $ref: "#/components/schemas/Count", description: Nodes at and below it that are not unchanged }
        children: { $ref: "#/components/schemas/Count" }
        first_child: { $ref: "#/components/schemas/Count", description: The other children follow it }
    Seeded:
      type: object
      required: [accepted, rejected]
      properties:
        accepted: { $ref: "#/components/schemas/Count" }
        rejected: { type: array, items: { $ref: "#/components/schemas/RejectedSeed" } }
    RejectedSeed:
      type: object
      required: [seed, error]
      properties:
        seed: { type: string }
        error: { type: string }
    CollectionNames: { type: array, items: { type: string }, description: With a collection selected only that one }
    SettingValues: { type: object, additionalProperties: { type: array, items: { type: string } }, description: "By the name of the flag. A secret ends in `(hidden)`, and sending that back keeps it." }
    GivenSettings: { type: object, additionalProperties: { type: [string, number, boolean, array] } }
    Collections:
      type: object
      required: [collections]
      properties:
        collections: { type: array, items: { $ref: "#/components/schemas/CollectionSummary" } }
    CollectionSummary:
      type: object
      required: [name, version, paused, labels, seeds, sites, pages, unfetched, visits, events]
      properties:
        name: { type: string }
        version: { $ref: "#/components/schemas/Count" }
        paused: { type: boolean }
        labels: { type: object, additionalProperties: { type: string } }
        seeds: { $ref: "#/components/schemas/Count", description: Those that it lists }
        sites: { $ref: "#/components/schemas/Count" }
        pages: { $ref: "#/components/schemas/Count" }
        unfetched: { $ref: "#/components/schemas/Count" }
        visits: { $ref: "#/components/schemas/Count" }
        events: { $ref: "#/components/schemas/Count" }
        budget_per_second: { $ref: "#/components/schemas/Amount" }
        edited: { $ref: "#/components/schemas/Time" }
        author: { type: string }
    Collection:
      type: object
      required: [name, version, paused, labels, seeds, settings, sites]
      properties:
        name: { type: string }
        version: { $ref: "#/components/schemas/Count" }
        paused: { type: boolean }
        labels: { type: object, additionalProperties: { type: string } }
        seeds: { type: array, items: { $ref: "#/components/schemas/Seed" } }
        settings: { $ref: "#/components/schemas/SettingValues" }
        sites: { type: object, additionalProperties: { $ref: "#/components/schemas/SettingValues" }, description: Settings for single hosts }
    GivenCollection:
      type: object
      required: [name]
      properties:
        name: { type: string }
        version: { $ref: "#/components/schemas/Count", description: The one that this edit was made from }
        paused: { type: boolean }
        labels: { type: object, additionalProperties: { type: string } }
        seeds: { type: array, maxItems: 10000, items: { oneOf: [{ type: string }, { $ref: "#/components/schemas/Seed" }] } }
        settings: { $ref: "#/components/schemas/GivenSettings" }
        sites: { type: object, additionalProperties: { $ref: "#/components/schemas/GivenSettings" } }
    Seed:
      type: object
      required: [url]
      properties:
        url: { type: string }
        weight: { type: string }
        interval: { type: string }
    CollectionVersions:
      type: object
      required: [versions]
      properties:
        versions: { type: array, items: { $ref: "#/components/schemas/CollectionVersion" } }
    CollectionVersion:
      type: object
      required: [time, author, collection]
      properties:
        time: { $ref: "#/components/schemas/Time" }
        author: { type: string }
        collection: { $ref: "#/components/schemas/Collection" }
    Edited:
      type: object
      required: [name, version, changed]
      properties:
        name: { type: string }
        version: { $ref: "#/components/schemas/Count", description: After a dry run the one that it was tried on }
        changed: { type: boolean }
        impact: { $ref: "#/components/schemas/Impact", description: Only for a dry run }
    Impact:
      type: object
      required: [pages, touched, retired, reread, resettled]
      properties:
        pages: { $ref: "#/components/schemas/Count" }
        touched: { $ref: "#/components/schemas/Count", description: The other three together }
        retired: { $ref: "#/components/schemas/Count", description: Would leave the collection }
        reread: { $ref: "#/components/schemas/Count", description: Would have their links read again from the archive }
        resettled: { $ref: "#/components/schemas/Count", description: Would get other settings }
    ScopeAnswer:
      type: object
      required: [url, in_scope, explanation]
      properties:
        url: { type: string }
        in_scope: { type: boolean }
        explanation: { type: string }
    Settings:
      type: object
      required: [settings]
      properties:
        settings: { type: array, items: { $ref: "#/components/schemas/Setting" } }
    Setting:
      type: object
      required: [name, label, description, defaults, repeatable]
      properties:
        name: { type: string }
        label: { type: string, description: What a value looks like. Empty for true or false. }
        description: { type: string }
        defaults: { type: array, items: { type: string } }
        repeatable: { type: boolean }
    SeedFile:
      type: object
      required: [seeds, bad_lines, bad_line_count]
      properties:
        seeds: { type: array, items: { $ref: "#/components/schemas/Seed" } }
        bad_lines: { type: array, items: { $ref: "#/components/schemas/BadLine" }, description: The first 100 }
        bad_line_count: { $ref: "#/components/schemas/Count" }
    BadLine:
      type: object
      required: [line, error]
      properties:
        line: { $ref: "#/components/schemas/Count" }
        error: { type: string }
    Selectors:
      type: object
      required: [selectors]
      properties:
        selectors: { type: array, items: { $ref: "#/components/schemas/Selector" } }
    Selector:
      type: object
      required: [selector, matches, by_position]
      properties:
        selector: { type: string }
        matches: { $ref: "#/components/schemas/Count" }
        by_position: { type: boolean, description: It counts siblings }
    Preview:
      type: object
      required: [url, versions, watch, ignore, changes]
      properties:
        versions: { $ref: "#/components/schemas/Count", description: How many were read }
        url: { type: string }
        watch: { type: array, items: { $ref: "#/components/schemas/Matches" } }
        ignore: { type: array, items: { $ref: "#/components/schemas/Matches" } }
        changes: { type: array, items: { $ref: "#/components/schemas/PreviewedChange" }, description: Newest first }
    Matches:
      type: object
      required: [selector, matches, elements, versions]
      properties:
        versions: { $ref: "#/components/schemas/Count", description: How many of those that were read have a match }
        selector: { type: string }
        matches: { $ref: "#/components/schemas/Count" }
        elements: { type: array, items: { $ref: "#/components/schemas/Count" }, description: The first 500 }
    PreviewedChange:
      type: object
      required: [time, reported, would_report, added, removed]
      properties:
        time: { $ref: "#/components/schemas/Time" }
        reported: { type: boolean, description: There was an event for some collection }
        would_report: { type: boolean }
        added: { type: array, items: { type: string } }
        removed: { type: array, items: { type: string } }
