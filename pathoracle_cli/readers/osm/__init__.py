"""From OpenStreetMap to edges. docs/maps.md says what a map means, and docs/profiles.md a profile.

    pbf_parts or xml_parts → osm_file → ways, nodes → streets → restrictions

`ways` and `nodes` ask `tags` what each way and node means to the traveller of a `profile`.
"""
