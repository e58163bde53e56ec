<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-2</identifier>
  <sender>cbe.example</sender>
  <sent>2030-05-17T14:00:25+02:00</sent>
  <status>Test</status>
  <msgType>Cancel</msgType>
  <scope>Public</scope>
  <references>cbe.example,flood-1,2030-05-17T14:00:00+02:00</references>
</alert>
