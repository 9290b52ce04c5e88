<?xml version="1.0" encoding="UTF-8"?>
<!--
  Turns the section at the caret into a topic, nested in the one that held it. It runs on every file of the project,
  since an address names an element by its topic, and so each link into the section must change.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:tagwright:dita" exclude-result-prefixes="#all">

  <xsl:param name="currentFileURL" as="xs:string"/>
  <xsl:param name="currentElementLocation" as="xs:string"/>

  <xsl:variable name="home" select="doc($currentFileURL)"/>
  <xsl:variable name="caret" as="node()*">
    <xsl:evaluate xpath="$currentElementLocation" context-item="$home"/>
  </xsl:variable>
  <xsl:variable name="section" select="$caret/ancestor-or-self::*[f:is(., 'topic/section')][1]"/>
  <xsl:variable name="topic" select="$section/ancestor::*[f:is(., 'topic/topic')][1]"/>
  <xsl:variable name="body" select="$section/ancestor::*[f:is(., 'topic/body')][1]"/>
  <xsl:variable name="moved" select="$section/descendant-or-self::*/@id"/>
  <xsl:variable name="id" as="xs:string">
    <xsl:variable name="words" select="replace(replace(lower-case(normalize-space($section/title)), '[^a-z0-9]+', '-'), '^[-0-9]+|-$', '')"/>
    <xsl:variable name="stem" select="($section/@id[. castable as xs:NCName], $words[.], 'topic')[1]"/>
    <xsl:sequence select="($stem ! string(), (2 to 99) ! ($stem || '-' || .))[not(. = ($home//@id except $section/@id))][1]"/>
  </xsl:variable>

  <xsl:mode on-no-match="shallow-copy"/>

  <xsl:function name="f:is" as="xs:boolean">
    <xsl:param name="element" as="element()"/>
    <xsl:param name="class" as="xs:string"/>
    <xsl:sequence select="contains-token(string($element/@class), $class)"/>
  </xsl:function>

  <xsl:template match="/">
    <xsl:if test="empty($body) or $section/(@conref, @conkeyref)">
      <xsl:message terminate="yes">Put the caret in a section that has content of its own.</xsl:message>
    </xsl:if>
    <xsl:for-each-group select="$section/ancestor-or-self::*[not(. &lt;&lt; $body)]/(@* except (@id, @class, @outputclass))" group-by="name()">
      <xsl:if test="count(distinct-values(current-group())) > 1">
        <xsl:message terminate="yes" select="'The section and what is around it differ in ' || name() || ', and one topic could not keep both values.'"/>
      </xsl:if>
    </xsl:for-each-group>
    <xsl:apply-templates/>
  </xsl:template>

  <xsl:template match="*[. is $section] | text()[not(normalize-space())][following-sibling::node()[1] is $section]">
    <xsl:if test="self::* and following::*[ancestor::* intersect $body]">
      <xsl:message>What followed the section stays in its topic, and so now comes before the new one.</xsl:message>
    </xsl:if>
  </xsl:template>

  <!-- The new topic comes first among the nested ones. -->
  <xsl:template match="*[. is $topic/*[not(f:is(., 'topic/topic'))][last()]]">
    <xsl:next-match/>
    <xsl:variable name="line" select="replace(string($body/preceding-sibling::node()[1][self::text()]), '^.*\n', '&#10;', 's')"/>
    <xsl:variable name="inner" select="string($section/preceding-sibling::node()[1][self::text()][not(normalize-space())])"/>
    <xsl:variable name="content" select="$section/node() except $section/title[1]/(., preceding-sibling::text()[not(normalize-space())])"/>
    <xsl:value-of select="$line"/>
    <xsl:element name="{name($topic)}">
      <xsl:attribute name="id" select="$id"/>
      <!-- It leaves the body, and so takes along the conditions of all that it leaves. -->
      <xsl:for-each select="$section/ancestor-or-self::*[not(. &lt;&lt; $body)]">
        <xsl:copy-of select="@* except (@id, @class, @spectitle, @outputclass[not(.. is $section)])"/>
      </xsl:for-each>
      <xsl:value-of select="$inner"/>
      <title>
        <xsl:apply-templates select="$section/title[1]/(@*, node())"/>
      </title>
      <xsl:value-of select="$inner"/>
      <xsl:element name="{name($body)}">
        <xsl:choose>
          <!-- Only a plain body and a concept's take loose blocks, and neither takes loose words. -->
          <xsl:when test="name($body) = ('body', 'conbody') and empty($content[self::text()[normalize-space()] or self::*[f:is(., 'topic/ph') or f:is(., 'topic/xref') or f:is(., 'topic/keyword') or f:is(., 'topic/sectiondiv')]])">
            <xsl:apply-templates select="$content"/>
          </xsl:when>
          <xsl:otherwise>
            <xsl:element name="{name($section)}">
              <xsl:apply-templates select="$content"/>
            </xsl:element>
          </xsl:otherwise>
        </xsl:choose>
      </xsl:element>
      <xsl:value-of select="$line"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="@href[contains(., '#')] | @conref[contains(., '#')] | @conrefend[contains(., '#')]">
    <xsl:variable name="path" select="substring-before(., '#')"/>
    <xsl:variable name="steps" select="tokenize(substring-after(., '#'), '/')"/>
    <xsl:variable name="is-home"
      select="if ($path = '') then root() is $home else not(contains($path, ':')) and string(resolve-uri(iri-to-uri($path), base-uri(..))) = $currentFileURL"/>
    <xsl:variable name="is-relative" select="$steps[1] = '.' and ancestor::*[f:is(., 'topic/topic')][1] is $topic"/>
    <xsl:variable name="is-ours" select="$is-home and ($steps[1] = $topic/@id or $is-relative)"/>
    <xsl:variable name="is-inside" select="exists(ancestor::* intersect $section)"/>
    <xsl:variable name="fragment" select="
      if (not($is-ours)) then ()
      else if ($steps[2] = $section/@id) then $id
      else if ($steps[2] = $moved) then ($id || '/' || $steps[2])[not($is-relative and $is-inside)]
      else if ($is-relative and $is-inside) then string-join(($topic/@id, $steps[2]), '/')
      else ()"/>
    <xsl:if test="$fragment = $id and name() != 'href'">
      <xsl:message terminate="yes" select="'The section is reused in ' || tokenize(base-uri(/), '/')[last()] || ', and a topic could not stand there.'"/>
    </xsl:if>
    <xsl:attribute name="{name()}" select="if ($fragment) then $path || '#' || $fragment else ."/>
  </xsl:template>

  <xsl:template match="@keyref[substring-after(., '/') = $moved] | @conkeyref[substring-after(., '/') = $moved]">
    <xsl:message select="tokenize(base-uri(/), '/')[last()] || ' has ' || name() || '=&quot;' || . || '&quot;. If that key is this topic''s, the new topic needs a key of its own.'"/>
    <xsl:copy/>
  </xsl:template>
</xsl:stylesheet>
