<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.3 20210610//EN" "JATS-journalpublishing1-3.dtd">
<article xmlns:mml="http://www.w3.org/1998/Math/MathML" xmlns:xlink="http://www.w3.org/1999/xlink" id="${id}" article-type="research-article" dtd-version="1.3">
  <front>
    <journal-meta>
      <journal-id></journal-id>
      <issn></issn>
    </journal-meta>
    <article-meta>
      <title-group>
        <article-title>${title}</article-title>
      </title-group>
      <contrib-group>
        <contrib contrib-type="author">
          <name>
            <surname></surname>
            <given-names></given-names>
          </name>
        </contrib>
      </contrib-group>
      <abstract>
        <p></p>
      </abstract>
    </article-meta>
  </front>
  <body>
    <sec>
      <title></title>
      <p></p>
    </sec>
  </body>
</article>
