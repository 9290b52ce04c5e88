<?xml version="1.0" encoding="UTF-8"?>
<chapter xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink"
  version="5.1" xml:id="${id}">
  <title>${title}</title>
  <para></para>
</chapter>
