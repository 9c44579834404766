openapi: 3.0.3
info:
  title: Relaxmap
  version: "1"
  description: |
    T1, R2* and proton-density maps from undersampled MRI k-space. Research software, not a cleared medical device.

    A client sees only its own jobs and uploads; another's answer 404, as if they did not exist. Every error is an
    RFC 9457 problem whose `type` is stable. Clients should ignore fields that they do not know.

    Every route refuses a query parameter that it does not list, with 400 and the parameter's name. Only `_`, which
    clients add to get past caches, is ignored.
  license:
    name: Apache-2.0
    url: https://www.apache.org/licenses/LICENSE-2.0
servers:
  - url: /
security:
  - bearer: []

paths:
  /api/v1/jobs:
    post:
      operationId: submitJob
      tags: [jobs]
      summary: Submit a scan
      description: |
        What the headers already show to be wrong is refused here. Once it is answered with 202, the job survives any
        crash of the service. The route also takes the JSON body of `/jobs/uploaded`.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [kspace]
              properties:
                kspace:
                  description: Siemens or ISMRMRD raw files, and any Pulseq file that they were played from, in any order; or NIfTI magnitude images with their BIDS sidecars, which find each other by their file names.
                  type: array
                  minItems: 1
                  items: { type: string, format: binary }
                b1:
                  description: A B1 map as NIfTI, the files of a DICOM series or their zip, or an AFI pair with its sidecars.
                  type: array
                  items: { type: string, format: binary }
                doubleAngle:
                  description: In place of `b1`, two NIfTI images, at a flip angle and then at twice that angle.
                  type: array
                  minItems: 2
                  maxItems: 2
                  items: { type: string, format: binary }
                pulse: { description: "The slab-selective pulse's waveform, as text.", type: string, format: binary }
                labels:
                  description: A NIfTI label image, and any BIDS dseg.tsv with its names. The job then gives regions.csv.
                  type: array
                  maxItems: 2
                  items: { type: string, format: binary }
                options: { $ref: "#/components/schemas/Options" }
                priority: { $ref: "#/components/schemas/Priority" }
                label: { $ref: "#/components/schemas/Label" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "422": { $ref: "#/components/responses/Unprocessable" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      operationId: listJobs
      tags: [jobs]
      summary: List your jobs, newest first
      parameters:
        - { name: state, in: query, schema: { $ref: "#/components/schemas/State" } }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { $ref: "#/components/responses/Jobs" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/uploaded:
    post:
      operationId: submitUploadedJob
      tags: [jobs]
      summary: Submit a scan whose files are finished uploads
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/UploadedJob" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "422": { $ref: "#/components/responses/Unprocessable" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/search:
    post:
      operationId: searchJobs
      tags: [jobs]
      summary: Find your jobs by patient, study, label, state, verdict or date, newest first
      description: |
        It is a POST so that patient details stay out of URLs. A job must match every field that is given. Where the
        operator keeps no patient details, a search by patient or study answers 409.
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/JobSearch" }
      responses:
        "200": { $ref: "#/components/responses/Jobs" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409": { $ref: "#/components/responses/Conflict" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/simulated:
    post:
      operationId: submitSimulatedJob
      tags: [jobs]
      summary: Submit a small simulated scan of a head, to try the service without data
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/JobSettings" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "422": { $ref: "#/components/responses/Unprocessable" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJob
      tags: [jobs]
      summary: Show a job
      responses:
        "200": { $ref: "#/components/responses/Job" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteJob
      tags: [jobs]
      summary: Erase a job and all its files, stopping it if it runs
      responses:
        "204": { description: Erased. }
        "202":
          description: The job is gone, but its files are not yet. They are listed under `/erasures` until they are.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Erasure" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/erasures:
    get:
      operationId: listErasures
      tags: [jobs]
      summary: What has been deleted or has expired, and is still in the storage
      description: The oldest 500 of the caller's, or of all clients' for the administrator. The server keeps trying each.
      responses:
        "200":
          description: Empty when all is erased.
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Erasure" } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: cancelJob
      tags: [jobs]
      summary: Stop a job
      description: Cancelling it again changes nothing. A job that has succeeded or failed answers 409.
      responses:
        "200": { $ref: "#/components/responses/Job" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/rerun:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: rerunJob
      tags: [jobs]
      summary: Make a new job from this one's files
      description: |
        It has the same options, priority and label, but for those given here. An option that is given replaces the old
        one whole, and a null removes an option or the label. `destinations` is not inherited. Nor are `study`,
        `subject` and `session` if `patient` names another patient.
        Once the raw data has been erased, the answer is 410.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/JobSettings" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "410": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "422": { $ref: "#/components/responses/Unprocessable" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/patient:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPatient
      tags: [jobs]
      summary: The patient and study that the job's DICOM carries
      description: It answers also on a server that keeps patient details out of its database and its jobs.
      responses:
        "200":
          description: The two, as a job shows them.
          content:
            application/json:
              schema:
                type: object
                required: [patient, study]
                properties:
                  patient: { $ref: "#/components/schemas/Patient" }
                  study: { $ref: "#/components/schemas/Study" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/iterations:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: listIterations
      tags: [jobs]
      summary: Every iteration so far of the job's latest attempt
      responses:
        "200":
          description: In order.
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Iteration" } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: streamEvents
      tags: [jobs]
      summary: Follow a job as server-sent events
      description: |
        - `iteration`: an Iteration, from the first or from after `Last-Event-ID`. Only these have an id, which always
          rises. If `number` falls, the job has been restarted.
        - `progress`: the job's `state`, `queuePosition`, `attempts` and `progress`, whenever they change.
        - `end`: the whole Job in its final state, after which the stream closes. If it closes without one, reconnect.

        The stream also closes when its key is revoked or its token expires.
      parameters:
        - { name: Last-Event-ID, in: header, schema: { type: integer, format: int64 } }
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/results/{name}:
    parameters:
      - $ref: "#/components/parameters/JobId"
      - { name: name, in: path, required: true, schema: { type: string }, example: T1map.nii.gz }
    get:
      operationId: downloadResult
      tags: [jobs]
      summary: Download a result
      description: >-
        The job's `results` lists the names. A map such as `T1map.nii.gz` has each voxel's expected error in `T1map_sd.nii.gz`,
        as one standard deviation in the map's unit, unless the method was `lsq`, `l1` or `grasp` on raw data.
      parameters:
        - { name: Range, in: header, description: One range of bytes., schema: { type: string } }
        - { name: If-Range, in: header, schema: { type: string } }
        - { name: If-None-Match, in: header, schema: { type: string } }
      responses:
        "200":
          description: The file.
          headers:
            ETag: { description: "Its SHA-256, quoted.", required: true, schema: { type: string } }
          content:
            application/gzip: { schema: { type: string, format: binary } }
            image/png: { schema: { type: string, format: binary } }
            text/csv: { schema: { type: string } }
            text/plain: { schema: { type: string } }
            application/json: { schema: { type: object, additionalProperties: true } }
        "206":
          description: The range.
          headers:
            Content-Range: { required: true, schema: { type: string } }
          content:
            "*/*": { schema: { type: string, format: binary } }
        "304": { description: You have it already. }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "412": { description: If-Match names another file. }
        "416": { $ref: "#/components/responses/Problem" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/exports/dicom.zip:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: exportDicom
      tags: [delivery]
      summary: Download the maps as DICOM, with a folder for each
      description: 404 until the job has succeeded, and for a scan that gives no maps.
      parameters:
        - name: format
          in: query
          description: Overrides the job's `dicomFormat`.
          schema: { $ref: "#/components/schemas/DicomFormat" }
      responses:
        "200": { $ref: "#/components/responses/Zip" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/exports/bids.zip:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: exportBids
      tags: [delivery]
      summary: Download the maps as a BIDS derivative dataset
      description: 404 until the job has succeeded, and for a scan that gives no maps.
      responses:
        "200": { $ref: "#/components/responses/Zip" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/deliveries:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: sendJob
      tags: [delivery]
      summary: Send a succeeded job's maps to destinations, or send them again
      description: |
        A job has one delivery for each destination, which starts afresh if it had ended. A job that has not succeeded
        answers 409 `job-not-succeeded`. One whose verdict is `unusable` answers 409 `confirmation-required` unless
        `confirmUnusable` is true. One without a patient ID or without maps answers 422.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [destinations]
              additionalProperties: false
              properties:
                destinations: { type: array, minItems: 1, items: { type: string, example: pacs } }
                confirmUnusable:
                  description: Sends the maps although they were judged unusable. The audit trail records it.
                  type: boolean
                  default: false
      responses:
        "202":
          description: They are queued.
          content:
            application/json:
              schema:
                type: object
                required: [deliveries]
                properties:
                  deliveries: { type: array, items: { $ref: "#/components/schemas/Delivery" } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "422": { $ref: "#/components/responses/Unprocessable" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/jobs/{id}/deliveries/{deliveryId}/retry:
    parameters:
      - $ref: "#/components/parameters/JobId"
      - { name: deliveryId, in: path, required: true, schema: { type: string, format: uuid } }
    post:
      operationId: retryDelivery
      tags: [delivery]
      summary: Try a failed or waiting delivery again now
      description: One that is delivered or skipped answers 409.
      responses:
        "202":
          description: It is queued.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Delivery" } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/destinations:
    get:
      operationId: listDestinations
      tags: [delivery]
      summary: The destinations and webhooks that your jobs may use
      responses:
        "200":
          description: Their names, and never their addresses or secrets.
          content:
            application/json:
              schema:
                type: object
                required: [items, webhooks]
                properties:
                  items:
                    type: array
                    items:
                      type: object
                      required: [name, kind]
                      properties:
                        name: { type: string }
                        kind: { type: string, enum: [c-store, stow-rs] }
                  webhooks: { type: array, items: { type: string } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/uploads:
    get:
      operationId: listUploads
      tags: [uploads]
      summary: List your uploads, finished or not, newest first
      description: Each holds raw data until it is deleted or expires. This route needs no tus headers.
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, startCursor, nextCursor]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Upload" } }
                  startCursor: { $ref: "#/components/schemas/StartCursor" }
                  nextCursor: { $ref: "#/components/schemas/NextCursor" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        default: { $ref: "#/components/responses/Problem" }
    options:
      operationId: describeUploads
      tags: [uploads]
      summary: Show what the tus server supports
      security: []
      responses:
        "204":
          description: Its version, extensions and limit.
          headers:
            Tus-Version: { required: true, schema: { type: string } }
            Tus-Extension: { required: true, schema: { type: string } }
            Tus-Checksum-Algorithm: { required: true, schema: { type: string } }
            Tus-Max-Size: { required: true, schema: { type: integer, format: int64 } }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: createUpload
      tags: [uploads]
      summary: Begin a resumable upload
      description: |
        tus 1.0.0, with its creation, checksum, expiration and termination extensions. The whole length counts towards
        your stored bytes at once. On the uploads' routes, `X-HTTP-Method-Override` replaces a request's method.
      parameters:
        - $ref: "#/components/parameters/TusResumable"
        - { name: Upload-Length, in: header, required: true, schema: { type: integer, format: int64, minimum: 0 } }
        - name: Upload-Metadata
          in: header
          description: Keys with Base64 values, as `filename c2Nhbi5oNQ==`. A job's messages use `filename`.
          schema: { type: string, maxLength: 4096 }
      responses:
        "201":
          description: The upload exists, and is empty.
          headers:
            Location: { description: "Its path, which ends in its id.", required: true, schema: { type: string } }
            Upload-Offset: { $ref: "#/components/headers/UploadOffset" }
            Upload-Expires: { $ref: "#/components/headers/UploadExpires" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "412": { $ref: "#/components/responses/WrongTusVersion" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/uploads/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string, format: uuid } }
      - $ref: "#/components/parameters/TusResumable"
    head:
      operationId: getUploadOffset
      tags: [uploads]
      summary: Ask where to resume
      responses:
        "200":
          description: The upload is finished when its offset equals its length.
          headers:
            Upload-Offset: { $ref: "#/components/headers/UploadOffset" }
            Upload-Length: { required: true, schema: { type: integer, format: int64 } }
            Upload-Expires: { $ref: "#/components/headers/UploadExpires" }
            Upload-Metadata: { description: As it was given., schema: { type: string } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "412": { $ref: "#/components/responses/WrongTusVersion" }
        default: { $ref: "#/components/responses/Problem" }
    patch:
      operationId: appendToUpload
      tags: [uploads]
      summary: Send bytes
      description: |
        If the connection breaks, what arrived is kept, unless there is a checksum. A newer request for the same offset
        displaces one that is still open.
      parameters:
        - { name: Upload-Offset, in: header, required: true, schema: { type: integer, format: int64, minimum: 0 } }
        - name: Upload-Checksum
          in: header
          description: "`sha1`, `sha256`, `sha512` or `md5`, a space, and the Base64 digest of this request's body."
          schema: { type: string }
      requestBody:
        content:
          application/offset+octet-stream: { schema: { type: string, format: binary } }
      responses:
        "204":
          description: The bytes are safely stored.
          headers:
            Upload-Offset: { $ref: "#/components/headers/UploadOffset" }
            Upload-Expires: { $ref: "#/components/headers/UploadExpires" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "460": { $ref: "#/components/responses/WrongChecksum" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "412": { $ref: "#/components/responses/WrongTusVersion" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteUpload
      tags: [uploads]
      summary: Erase an upload
      description: Jobs that were made from it keep their own copies.
      responses:
        "204": { description: "It is gone. If its bytes could not be erased yet, `/erasures` lists it." }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "412": { $ref: "#/components/responses/WrongTusVersion" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/inspections:
    post:
      operationId: inspectUploads
      tags: [jobs]
      summary: Say what a job would make of finished uploads, without making one
      parameters:
        - name: showPatient
          in: query
          description: Adds `patient`, as the job's DICOM would carry it, if the files can be used.
          schema: { type: boolean, default: false }
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/UploadedJob" }
      responses:
        "200":
          description: |
            The JSON of `relaxmap inspect`, which docs/input.md explains. What a problem kept from being known is absent.
          content:
            application/json:
              schema:
                type: object
                required: [usable, problems]
                additionalProperties: true
                properties:
                  usable: { description: Whether a job with these files and options would start., type: boolean }
                  problems: { type: array, items: { type: string } }
                  warnings: { type: array, items: { type: string } }
                  interpretations: { type: array, items: { type: string } }
                  maps: { type: array, items: { type: string } }
                  memoryBytes: { type: integer, format: int64 }
                  scanner: { type: object, additionalProperties: true }
                  protocol: { type: object, additionalProperties: true }
                  flipAnglesByFile:
                    description: For each k-space file, in the order given, the flip angles in degrees that were read from it.
                    type: array
                    items: { type: array, items: { type: number } }
                  sampling: { type: object, additionalProperties: true }
                  patient: { $ref: "#/components/schemas/Patient" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "422": { $ref: "#/components/responses/Unprocessable" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/me:
    get:
      operationId: getAccount
      tags: [access]
      summary: Who you are, what you use, and what you may
      responses:
        "200":
          description: The caller and the server.
          content:
            application/json:
              schema:
                type: object
                required: [client, admin, usage, limits, defaultMethod, methods, keepsPatientDetails, version]
                properties:
                  client: { type: string }
                  admin: { type: boolean }
                  usage:
                    type: object
                    required: [queuedJobs, storedBytes]
                    properties:
                      queuedJobs: { type: integer }
                      storedBytes: { type: integer, format: int64 }
                  limits:
                    type: object
                    required: [requestsPerMinute, queuedJobs, storedBytes, jobBytes]
                    properties:
                      requestsPerMinute: { type: integer, format: int64 }
                      queuedJobs: { type: integer }
                      storedBytes: { type: integer, format: int64 }
                      jobBytes: { type: integer, format: int64 }
                  defaultMethod: { $ref: "#/components/schemas/Method" }
                  methods: { type: array, items: { $ref: "#/components/schemas/Method" } }
                  keepsPatientDetails:
                    description: If false, jobs show no patient or study, and cannot be found by them.
                    type: boolean
                  version: { type: string }
        "401": { $ref: "#/components/responses/Unauthorized" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/audit:
    get:
      operationId: listAuditEvents
      tags: [access]
      summary: The audit trail, newest first
      description: A client sees its own events, and the administrator everyone's.
      parameters:
        - name: subject
          in: query
          description: Only the events of this job, upload or key.
          schema: { type: string, format: uuid }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, startCursor, nextCursor]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/AuditEvent" } }
                  startCursor: { $ref: "#/components/schemas/StartCursor" }
                  nextCursor: { $ref: "#/components/schemas/NextCursor" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/admin/clients:
    get:
      operationId: listClients
      tags: [access]
      summary: Every client that has a key, a job or an upload, by name (administrator only)
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, startCursor, nextCursor]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/ClientOutline" } }
                  startCursor: { $ref: "#/components/schemas/StartCursor" }
                  nextCursor: { $ref: "#/components/schemas/NextCursor" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/admin/jobs:
    get:
      operationId: listAllJobs
      tags: [access]
      summary: All clients' jobs by state, age and size (administrator only)
      description: It shows no patient details, labels, file names, options or results.
      parameters:
        - { name: state, in: query, schema: { $ref: "#/components/schemas/State" } }
        - { name: client, in: query, schema: { type: string } }
        - { name: order, in: query, schema: { type: string, enum: [newest, oldest, largest], default: newest } }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, startCursor, nextCursor, totals, uploads]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/JobOutline" } }
                  startCursor: { $ref: "#/components/schemas/StartCursor" }
                  nextCursor: { $ref: "#/components/schemas/NextCursor" }
                  totals:
                    description: For each state that has jobs, over all pages. Only `client` narrows them.
                    type: array
                    items:
                      type: object
                      required: [state, jobs, storedBytes]
                      properties:
                        state: { $ref: "#/components/schemas/State" }
                        jobs: { type: integer, format: int64 }
                        storedBytes: { type: integer, format: int64 }
                  uploads:
                    description: What is stored outside jobs, each upload at its whole length. Only `client` narrows it.
                    type: object
                    required: [count, storedBytes]
                    properties:
                      count: { type: integer, format: int64 }
                      storedBytes: { type: integer, format: int64 }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/admin/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: cancelAnyJob
      tags: [access]
      summary: Stop any client's job (administrator only)
      description: Cancelling it again changes nothing. A job that has succeeded or failed answers 409.
      responses:
        "200": { $ref: "#/components/responses/Cancelled" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/admin/jobs/cancel:
    post:
      operationId: cancelClientsJobs
      tags: [access]
      summary: Stop a client's waiting and running jobs (administrator only)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [client]
              additionalProperties: false
              properties:
                client: { type: string }
                state: { description: Only the jobs in this state., type: string, enum: [queued, running] }
      responses:
        "200": { $ref: "#/components/responses/Cancelled" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/keys:
    post:
      operationId: createKey
      tags: [access]
      summary: Make a key for a client (administrator only)
      description: Keys with the same client name share that client's jobs, so a key can be replaced without loss.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [client]
              properties:
                client: { type: string, pattern: "^[a-z0-9][a-z0-9._-]{0,62}$", example: neuro-lab }
      responses:
        "201":
          description: The key. Only its digest is kept, so it cannot be shown again.
          content:
            application/json:
              schema:
                type: object
                required: [id, client, createdAt, key]
                properties:
                  id: { type: string, format: uuid }
                  client: { type: string }
                  createdAt: { type: string, format: date-time }
                  key: { type: string }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      operationId: listKeys
      tags: [access]
      summary: List all keys (administrator only)
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  required: [id, client, createdAt, revokedAt]
                  properties:
                    id: { type: string, format: uuid }
                    client: { type: string }
                    createdAt: { type: string, format: date-time }
                    revokedAt: { type: string, format: date-time, nullable: true }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/keys/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string, format: uuid } }
    delete:
      operationId: revokeKey
      tags: [access]
      summary: Revoke a key (administrator only)
      description: Every API process refuses it within a second. The client's jobs stay.
      responses:
        "204": { description: Revoked. }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        default: { $ref: "#/components/responses/Problem" }

  /api/v1/openapi.yaml:
    get:
      operationId: getContract
      tags: [service]
      summary: This document
      security: []
      responses:
        "200": { $ref: "#/components/responses/Contract" }
        "400": { $ref: "#/components/responses/BadRequest" }

  /openapi.yaml:
    get:
      operationId: getContractAtRoot
      tags: [service]
      summary: This document
      security: []
      responses:
        "200": { $ref: "#/components/responses/Contract" }
        "400": { $ref: "#/components/responses/BadRequest" }

  /actuator/health/liveness:
    get:
      operationId: getLiveness
      tags: [service]
      summary: Whether the process is alive
      security: []
      responses:
        "200": { $ref: "#/components/responses/Health" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "503": { $ref: "#/components/responses/Health" }

  /actuator/health/readiness:
    get:
      operationId: getReadiness
      tags: [service]
      summary: Whether it has started and can reach its database
      security: []
      responses:
        "200": { $ref: "#/components/responses/Health" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "503": { $ref: "#/components/responses/Health" }

  /actuator/prometheus:
    get:
      operationId: getMetrics
      tags: [service]
      summary: Metrics (administrator only, unless RELAXMAP_METRICS_OPEN is set)
      parameters:
        - { name: includedNames, in: query, description: "Only these metrics, with commas between.", schema: { type: string } }
      responses:
        "200":
          description: Prometheus's text format.
          content:
            text/plain: { schema: { type: string } }
        "400": { $ref: "#/components/responses/MetricsRefused" }
        "401": { $ref: "#/components/responses/MetricsRefused" }
        "403": { $ref: "#/components/responses/MetricsRefused" }

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: An API key, or a JWT access token from the configured OIDC issuer.

  parameters:
    JobId: { name: id, in: path, required: true, schema: { type: string, format: uuid } }
    Limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 500, default: 50 } }
    Cursor: { name: cursor, in: query, description: A page's `nextCursor` or `startCursor`., schema: { type: string } }
    TusResumable: { name: Tus-Resumable, in: header, required: true, schema: { type: string, enum: [1.0.0] } }
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: |
        Makes a retry safe: the same key with the same request answers with the first job, for as long as that job
        exists. With another request it answers 422, and while the first is in progress, 409. Ideally a quoted UUID.
      schema: { type: string, maxLength: 257 }

  headers:
    RetryAfter: { description: Seconds to wait., schema: { type: integer } }
    UploadOffset: { description: The bytes stored so far., required: true, schema: { type: integer, format: int64 } }
    UploadExpires:
      description: When the upload is erased, as an HTTP date. Sending bytes or naming it in a job puts that off.
      required: true
      schema: { type: string }

  responses:
    Accepted:
      description: The job is safely stored.
      headers:
        Location: { description: The job's path., required: true, schema: { type: string } }
        Retry-After: { $ref: "#/components/headers/RetryAfter" }
      content:
        application/json: { schema: { $ref: "#/components/schemas/Job" } }
    Job:
      description: The job.
      content:
        application/json: { schema: { $ref: "#/components/schemas/Job" } }
    Jobs:
      description: One page.
      content:
        application/json:
          schema:
            type: object
            required: [items, startCursor, nextCursor]
            properties:
              items: { type: array, items: { $ref: "#/components/schemas/Job" } }
              startCursor: { $ref: "#/components/schemas/StartCursor" }
              nextCursor: { $ref: "#/components/schemas/NextCursor" }
    Cancelled:
      description: How many jobs this request cancelled. Their files are kept, and each has a warning that says who did it.
      content:
        application/json:
          schema:
            type: object
            required: [cancelled]
            properties:
              cancelled: { type: integer }
    Zip:
      description: The export.
      content:
        application/zip: { schema: { type: string, format: binary } }
    Contract:
      description: OpenAPI 3.0.
      content:
        application/yaml: { schema: { type: string, format: binary } }
    Health:
      description: The probe's answer.
      content:
        application/json: &health
          schema:
            type: object
            required: [status]
            properties:
              status: { type: string, enum: [UP, DOWN, OUT_OF_SERVICE] }
        application/vnd.spring-boot.actuator.v3+json: *health
    Problem:
      description: |
        Any other failure, such as `too-many-requests` (429), `unavailable` (503) or `storage-full` (507). These three
        carry Retry-After.
      headers:
        Retry-After: { $ref: "#/components/headers/RetryAfter" }
      content: &problem
        application/problem+json: { schema: { $ref: "#/components/schemas/Problem" } }
    BadRequest:
      description: The request or its options are malformed.
      content: *problem
    Unauthorized:
      description: The key or token is missing, unknown, revoked or expired.
      content: *problem
    Forbidden:
      description: The caller may not do this.
      content: *problem
    NotFound:
      description: There is no such thing, or it is another client's.
      content: *problem
    Conflict:
      description: Not possible in the present state.
      content: *problem
    TooLarge:
      description: Beyond the limit of one request or job, or of the client's stored bytes.
      content: *problem
    Unprocessable:
      description: The files cannot be used, or the Idempotency-Key was used for another request.
      content: *problem
    MetricsRefused:
      description: As on any other route.
      content:
        # With a problem's own type here, a generated client would accept only that, and get 406.
        "*/*": { schema: { $ref: "#/components/schemas/Problem" } }
    WrongTusVersion:
      description: Tus-Resumable is missing, or is not 1.0.0.
      content: *problem
    WrongChecksum:
      description: The body does not match Upload-Checksum, and none of it was kept.
      content: *problem
    TooMany:
      description: Beyond the limit of requests, waiting jobs or uploads.
      headers:
        Retry-After: { description: Seconds to wait., required: true, schema: { type: integer } }
      content: *problem

  schemas:
    Problem:
      type: object
      required: [type, title, status, detail]
      properties:
        type: { type: string, format: uri, example: "urn:relaxmap:problem:bad-input" }
        title: { type: string }
        status: { type: integer }
        detail: { description: "The cause and the remedy, for people.", type: string }
        instance: { type: string }

    State: { type: string, enum: [queued, running, succeeded, failed, cancelled] }
    Priority:
      description: |
        Higher goes first among the client's own jobs, and among all if the operator has granted the client that. It
        never interrupts a running job. A new job's is 0 unless it is given.
      type: integer
      minimum: -100
      maximum: 100
    Label:
      description: One line of your own, by which to know and find the job. Only the job's client sees it.
      type: string
      maxLength: 200
      nullable: true
    Verdict: { type: string, enum: [good, doubtful, unusable] }
    UploadIds: { type: array, items: { type: string, format: uuid } }
    StartCursor: { description: "Gives this page again, whatever has arrived before it. Null if it is empty.", type: string, nullable: true }
    NextCursor: { description: Null on the last page., type: string, nullable: true }
    Sha256: { type: string, pattern: "^[0-9a-f]{64}$" }
    Method: { type: string, enum: [amp-pe, joint, l1, lsq, grasp] }

    DicomFormat: { type: string, enum: [classic, parametric-map] }

    HeaderOverride:
      description: Replaces the values in the scan's header. One number stands for a list of one.
      oneOf: [{ type: number }, { type: array, items: { type: number } }]

    Options:
      description: docs/options.md explains them. An unknown one is refused by name, and null means the default.
      type: object
      additionalProperties: false
      properties:
        method: { $ref: "#/components/schemas/Method" }
        saveImages: { description: Also write images.nii.gz., type: boolean }
        savePhase: { description: Also write phase.nii.gz., type: boolean }
        corrections:
          description: All are on by default. False switches them all off, and an object switches single ones.
          oneOf:
            - type: boolean
            - type: object
              properties:
                motion: { type: boolean }
                frequency: { type: boolean }
                spikes: { type: boolean }
                gain: { type: boolean }
                foldover: { type: boolean }
                b1: { type: boolean }
        spoiling:
          description: The sequence's spoiling, by which T1 is corrected for what it leaves. By default it is the vendor's usual one, and false assumes none.
          oneOf:
            - type: boolean
            - type: object
              required: [incrementDeg, twistRadPerMm]
              properties:
                incrementDeg: { type: number, minimum: 0, maximum: 360 }
                twistRadPerMm: { type: number, minimum: 0, exclusiveMinimum: true, maximum: 10000 }
                t2Ms: { type: number, minimum: 1, maximum: 5000 }
                diffusivityUm2PerMs: { type: number, minimum: 0, maximum: 10 }
        prior: { type: string, enum: [adaptive, paper] }
        whiteMatterPercent: { type: number, minimum: 30, maximum: 100 }
        maxIterations: { type: integer, minimum: 1, maximum: 10000 }
        virtualCoils: { type: integer, minimum: 1, maximum: 128 }
        waveletOrder: { type: integer, minimum: 1, maximum: 10 }
        damping: { type: number, minimum: 0, exclusiveMinimum: true, maximum: 1 }
        l1Threshold: { type: number, minimum: 0, exclusiveMinimum: true, maximum: 100 }
        undersample:
          description: Reconstructs a fully sampled scan from a pattern's lines alone.
          type: object
          properties:
            rate: { description: Required for vd and pd., type: number, minimum: 0, exclusiveMinimum: true, maximum: 1 }
            pattern: { description: "vd, pd, grappa, caipi, or a lattice such as grappa-2x2 or caipi-2x2-1.", type: string }
            scheme: { type: string, enum: [U1, U2, U3, U4] }
            centre: { type: integer }
            seed: { type: integer }
        flipAnglesDeg: { $ref: "#/components/schemas/HeaderOverride" }
        echoTimesMs: { $ref: "#/components/schemas/HeaderOverride" }
        repetitionTimeMs: { $ref: "#/components/schemas/HeaderOverride" }
        timeUnit: { description: Of TR and TE in the header., type: string, enum: [s, ms, us] }
        flipAngleCounter: { description: The counter that tells flip angles apart., type: string, example: set }
        echoCounter: { description: The counter that tells echoes apart., type: string, example: contrast }
        thirdAxis: { description: What the counter along z holds., type: string, enum: [partitions, slices] }
        group: { description: The HDF5 group that holds the scan., type: string }
        fourierSign: { type: string, enum: [standard, opposite] }
        bipolar: { description: Whether every second echo was read in reverse., type: boolean }
        mtPulse: { description: Whether each run has a magnetisation-transfer pulse., type: array, items: { type: boolean } }
        kspaceCentre: { description: The line and partition at k = 0., type: array, items: { type: integer } }
        b1Unit: { type: string, enum: [ratio, percent, degrees, degrees-x10] }
        b1NominalAngleDeg: { type: number, minimum: 1, maximum: 360 }
        afiRepetitionTimesMs: { type: array, minItems: 2, maxItems: 2, items: { type: number, maximum: 10000 } }
        b1SmoothingMm: { type: number, minimum: 0, maximum: 50 }
        doubleAngleDeg: { type: number, minimum: 10, maximum: 90 }
        pulse:
          description: The slab-selective pulse.
          type: object
          required: [slabThicknessMm]
          properties:
            slabThicknessMm: { type: number }
            timeBandwidth: { type: number }
            window: { type: string, enum: [hann, hamming, none] }
            offsetMm: { type: number }
            flipAngleDeg: { type: number }
        patient:
          description: Completes the scan's header for DICOM. docs/integration.md says what happens if they disagree.
          type: object
          properties:
            id: { type: string }
            name: { type: string, example: Family^Given }
            birthDate: { type: string, example: "1970-12-31" }
            sex: { type: string, example: F }
            replacesHeader: { description: Use neither the header's patient nor its study., type: boolean }
        study:
          type: object
          properties:
            instanceUid: { type: string }
            id: { type: string }
            date: { type: string, example: "2025-03-01" }
            time: { type: string, example: "14:30:00" }
            description: { type: string }
            accessionNumber: { type: string }
            referringPhysician: { type: string }
            frameOfReferenceUid: { type: string }
        dicomFormat: { $ref: "#/components/schemas/DicomFormat" }
        subject: { description: The BIDS label., type: string }
        session: { description: The BIDS label., type: string }
        destinations: { description: Configured archives to push to., type: array, items: { type: string } }
        webhooks: { description: Configured webhooks to call., type: array, items: { type: string } }

    UploadedJob:
      description: A job whose files are each named by the id of a finished upload. One id may stand for a list. The job keeps its own copy.
      type: object
      required: [kspace]
      properties:
        kspace: { $ref: "#/components/schemas/UploadIds" }
        b1: { $ref: "#/components/schemas/UploadIds" }
        doubleAngle: { $ref: "#/components/schemas/UploadIds" }
        pulse: { type: string, format: uuid }
        labels: { $ref: "#/components/schemas/UploadIds" }
        options: { $ref: "#/components/schemas/Options" }
        priority: { $ref: "#/components/schemas/Priority" }
        label: { $ref: "#/components/schemas/Label" }

    JobSettings:
      type: object
      properties:
        options: { $ref: "#/components/schemas/Options" }
        priority: { $ref: "#/components/schemas/Priority" }
        label: { $ref: "#/components/schemas/Label" }

    JobSearch:
      description: An empty or null text is refused, so that a blank field cannot match every job. No character is a wildcard.
      type: object
      additionalProperties: false
      properties:
        patientId:
          description: |
            Must match whole, whatever its case and accents. Spaces and `-._/:` count only between two digits, where one
            is as good as another.
          type: string
          minLength: 1
          maxLength: 200
        patientName:
          description: |
            Each word must begin a word of the name, in any order, whatever its case, accents and punctuation. It may run
            on into the next word. A number must match whole.
          type: string
          minLength: 1
          maxLength: 200
        accessionNumber: { description: Matches as `patientId` does., type: string, minLength: 1, maxLength: 200 }
        studyInstanceUid: { description: Matches exactly., type: string, minLength: 1, maxLength: 200 }
        label: { description: "Matches by words, as `patientName` does.", type: string, minLength: 1, maxLength: 200 }
        state: { $ref: "#/components/schemas/State" }
        verdict: { $ref: "#/components/schemas/Verdict" }
        from:
          description: The earliest `createdAt`, as a time with its offset or as a day in UTC.
          type: string
          example: "2025-03-01"
        to:
          description: The latest `createdAt`, likewise. A day counts to its end.
          type: string
          example: "2025-03-01T18:00:00+01:00"
        studyFrom: { description: The earliest `study.date`. A job without one does not match., type: string, example: "2025-03-01" }
        studyTo: { description: The latest `study.date`., type: string, example: "2025-03-31" }
        limit: { description: In place of the query parameter., type: integer, minimum: 1, maximum: 500 }
        cursor: { description: In place of the query parameter., type: string }

    Job:
      type: object
      required:
        [id, state, priority, queuePosition, attempts, progress, convergence, warnings, error, results, inputs,
         inputsErased, options, memoryBytes, createdAt, startedAt, finishedAt, deliveries, deliveryFailing, label,
         awaitsReview, patient, study, quality]
      properties:
        id: { type: string, format: uuid }
        label: { $ref: "#/components/schemas/Label" }
        patient: { $ref: "#/components/schemas/Patient" }
        study: { $ref: "#/components/schemas/Study" }
        quality:
          description: How far the maps can be trusted. Null until the job has succeeded.
          type: object
          nullable: true
          required: [verdict, findings]
          properties:
            verdict:
              description: Null for a job of a version that gave no verdicts. That does not mean `good`.
              type: string
              nullable: true
              enum: [good, doubtful, unusable, null]
            findings: { type: array, items: { $ref: "#/components/schemas/Finding" } }
            note: { description: "Where there is no verdict, a sentence that says so.", type: string }
        state: { $ref: "#/components/schemas/State" }
        priority: { $ref: "#/components/schemas/Priority" }
        queuePosition:
          description: 1 for the next to start, among all clients' jobs. Null unless it is queued.
          type: integer
          minimum: 1
          nullable: true
        attempts:
          description: How many of its three attempts it has begun. One that a worker hands back does not count.
          type: integer
        progress:
          type: object
          required: [stage, iteration, fraction, etaSeconds]
          properties:
            stage:
              description: "`queued` or `waiting for storage`, then the stages of the reconstruction, then `done`."
              type: string
            iteration: { description: How many have finished., type: integer }
            fraction: { description: The share of the running time that has passed., type: number, minimum: 0, maximum: 1 }
            etaSeconds: { description: Null while it cannot be judged., type: number, minimum: 0, nullable: true }
        convergence:
          description: Null until the job has succeeded.
          type: object
          nullable: true
          required: [converged, relativeChange, iterations, reason]
          properties:
            converged: { description: False if it stopped at its iteration limit., type: boolean }
            relativeChange: { type: number }
            iterations: { type: integer }
            reason: { type: string }
        warnings: { type: array, items: { type: string } }
        error:
          description: Why the job failed; otherwise null.
          type: object
          nullable: true
          required: [type, title, detail]
          properties:
            type: { type: string, format: uri }
            title: { type: string }
            detail: { type: string }
        results:
          description: |
            Empty until the job has succeeded, and then complete. docs/results.md lists the names, and the members of
            `report.json`.
          type: array
          items:
            type: object
            required: [name, href, size, sha256]
            properties:
              name: { type: string }
              href: { description: Its path on this server., type: string }
              size: { type: integer, format: int64 }
              sha256: { $ref: "#/components/schemas/Sha256" }
        inputs:
          type: array
          items:
            type: object
            required: [role, name, size, sha256]
            properties:
              role: { type: string, enum: [kspace, b1, doubleAngle, pulse, labels] }
              name: { type: string }
              size: { type: integer, format: int64 }
              sha256: { $ref: "#/components/schemas/Sha256" }
        inputsErased: { description: Whether the raw data has passed its retention period., type: boolean }
        options:
          description: The Options as they were sent, and always the method.
          type: object
          required: [method]
          additionalProperties: true
          properties:
            method: { $ref: "#/components/schemas/Method" }
        memoryBytes: { description: "The memory that it needs, estimated from its headers.", type: integer, format: int64 }
        createdAt: { type: string, format: date-time }
        startedAt: { description: Of the latest attempt., type: string, format: date-time, nullable: true }
        finishedAt: { type: string, format: date-time, nullable: true }
        deliveries:
          description: |
            Empty until the job has ended. It then has one for each destination and webhook in its options, and one for
            each destination that it is sent to later.
          type: array
          items: { $ref: "#/components/schemas/Delivery" }
        deliveryFailing: { description: "Whether a delivery has failed, or is waiting after a failure.", type: boolean }
        awaitsReview:
          description: Whether its maps wait to be sent to a destination that it named, since they were not judged good.
          type: boolean

    Patient:
      description: As a job's DICOM carries it, from the header or the options. Null on a job if patient details are not kept.
      type: object
      nullable: true
      required: [id, name, birthDate, sex]
      properties:
        id: { type: string, nullable: true }
        name: { type: string, nullable: true, example: Family^Given }
        birthDate: { type: string, nullable: true, example: "1970-12-31" }
        sex: { type: string, nullable: true }

    Study:
      description: As a job's DICOM carries it. Null on a job if patient details are not kept.
      type: object
      nullable: true
      required: [instanceUid, id, date, time, description, accessionNumber, referringPhysician]
      properties:
        instanceUid: { description: "If none was given, a new one of this job's own.", type: string }
        id: { type: string, nullable: true }
        date: { type: string, nullable: true, example: "2025-03-01" }
        time: { type: string, nullable: true, example: "14:30:00" }
        description: { type: string, nullable: true }
        accessionNumber: { type: string, nullable: true }
        referringPhysician: { type: string, nullable: true }

    Finding:
      type: object
      required: [kind, severity, detail, corrected, figures]
      properties:
        kind: { description: A stable name., type: string, example: motion-between-runs }
        severity:
          description: What is left after any correction. All but a `note` are among the job's warnings too.
          type: string
          enum: [note, caution, doubtful, unusable]
        detail: { description: "The cause, its size and the remedy, for people.", type: string }
        corrected: { type: boolean }
        figures:
          description: Sizes, each under a name that ends in its unit.
          type: object
          additionalProperties: { type: number }
          example: { shiftMm: 2.1 }

    Erasure:
      type: object
      required: [id, kind, client, requestedAt, detail]
      properties:
        id: { type: string, format: uuid, description: Of the job or upload. }
        kind: { type: string, enum: [job, inputs, upload] }
        client: { type: string }
        requestedAt: { type: string, format: date-time }
        detail: { type: string, nullable: true, description: Why the last try failed; null before the first has ended. }

    ClientOutline:
      type: object
      required: [client, keys, jobs, queuedJobs, runningJobs, uploads, uploadBytes, storedBytes, lastJobAt]
      properties:
        client: { type: string }
        keys: { description: Those that are not revoked., type: integer, format: int64 }
        jobs: { type: integer, format: int64 }
        queuedJobs: { type: integer, format: int64 }
        runningJobs: { type: integer, format: int64 }
        uploads: { type: integer, format: int64 }
        uploadBytes: { description: Each upload at its whole length., type: integer, format: int64 }
        storedBytes: { description: "Of its jobs and uploads, as they count against its limit.", type: integer, format: int64 }
        lastJobAt: { description: When its newest job was submitted., type: string, format: date-time, nullable: true }

    JobOutline:
      type: object
      required: [id, client, state, priority, attempts, ageSeconds, storedBytes, memoryBytes, createdAt, startedAt, finishedAt]
      properties:
        id: { type: string, format: uuid }
        client: { type: string }
        state: { $ref: "#/components/schemas/State" }
        priority: { $ref: "#/components/schemas/Priority" }
        attempts: { type: integer }
        ageSeconds: { description: Since it was submitted., type: integer, format: int64 }
        storedBytes: { description: Of its inputs and results., type: integer, format: int64 }
        memoryBytes: { type: integer, format: int64 }
        createdAt: { type: string, format: date-time }
        startedAt: { type: string, format: date-time, nullable: true }
        finishedAt: { type: string, format: date-time, nullable: true }

    Upload:
      type: object
      required: [id, href, filename, length, offset, finished, expiresAt]
      properties:
        id: { type: string, format: uuid }
        href: { description: "Its path, for resuming or deleting it.", type: string }
        filename: { type: string, nullable: true }
        length: { type: integer, format: int64 }
        offset: { description: The bytes stored so far., type: integer, format: int64 }
        finished: { type: boolean }
        expiresAt: { type: string, format: date-time }

    Delivery:
      type: object
      required: [id, kind, name, state, attempts, nextAttemptAt, deliveredAt, error, failedStep]
      properties:
        id: { type: string, format: uuid }
        kind: { type: string, enum: [destination, webhook] }
        name: { type: string }
        state:
          description: A push is `skipped` when its job failed, was cancelled or was not judged good.
          type: string
          enum: [pending, delivered, failed, skipped]
        attempts: { description: How many have ended., type: integer }
        nextAttemptAt: { description: Null unless it is pending., type: string, format: date-time, nullable: true }
        deliveredAt: { type: string, format: date-time, nullable: true }
        error: { description: "Why the latest attempt failed, or why it was skipped.", type: string, nullable: true }
        failedStep:
          description: The step at which the latest attempt failed.
          type: string
          nullable: true
          enum: [preparation, name, connection, tls, association, status, null]

    Iteration:
      type: object
      required: [number, stage, relativeChange, residual, noiseVariance, lambda]
      properties:
        number: { description: "From 1, through all stages and slices.", type: integer }
        stage: { description: The part of the method that it belongs to., type: string, example: image prior }
        relativeChange: { description: "Of the estimate, as the stopping rule tests it.", type: number }
        residual: { description: "‖y − Ax‖ / ‖y‖", type: number }
        noiseVariance: { description: "As estimated, in units of the whitened noise.", type: number }
        lambda:
          description: The prior's rate for each contrast; empty for a method that has none.
          type: array
          items: { type: number }

    AuditEvent:
      type: object
      required: [id, at, client, keyId, action, subject, address]
      properties:
        id: { type: integer, format: int64 }
        at: { type: string, format: date-time }
        client: { type: string }
        keyId:
          description: |
            The id of the key that acted; `admin` for the administrator's key, and `token` for an OIDC token. Null for
            what the service did itself, and for events from before keys were recorded.
          type: string
          nullable: true
        action: { type: string, example: result.download }
        subject: { description: "The id of a job, upload or key, then for a download a slash and the file.", type: string }
        address: { description: Where the request came from; null for what the service did itself., type: string, nullable: true }
