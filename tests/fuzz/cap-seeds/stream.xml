<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>a</identifier>
<sent>2030-05-17T14:00:00+02:00</sent><msgType>Alert</msgType>
<info><language>de</language><urgency>Expected</urgency><severity>Severe</severity>
<certainty>Likely</certainty><expires>2030-05-17T15:00:00Z</expires><instruction>Go</instruction>
<parameter><valueName>CMAMtext</valueName><value>Go</value></parameter>
<area><polygon>1,179 2,-179 80,0 1,179</polygon><circle>89.5,10 99</circle></area>
<area><geocode><valueName>a</valueName><value>1</value></geocode></area></info></alert>
<e><alert><sent>2030-05-17T14:05:00Z</sent><msgType>Cancel</msgType><references>a</references></alert></e>
