<?xml version="1.0" encoding="UTF-8"?>
<article xmlns="http://docbook.org/ns/docbook" version="5.1" xml:id="first-flight" xml:lang="en">
  <info>
    <title>The first flight</title>
    <subtitle>Field notes for a new kite</subtitle>
    <abstract>
      <para>Nobody needs to run. With the right place and a little patience, a kite lifts out of
        your hand and climbs by itself.</para>
    </abstract>
  </info>
  <section xml:id="place">
    <title>Finding clean air</title>
    <para>Wind tumbles over whatever stands in its way, and stays rough for a long way behind it.
      Fliers call that rough air the <firstterm>wind shadow</firstterm>. Walk downwind until the
      nearest tree is <emphasis>at least seven times</emphasis> as far away as it is
        tall.<footnote><para>A beach with the wind off the sea has no shadow at
      all.</para></footnote></para>
    <figure xml:id="shadow">
      <title>The wind shadow of a tree</title>
      <mediaobject>
        <imageobject>
          <imagedata fileref="wind-shadow.svg" format="SVG"/>
        </imageobject>
        <textobject>
          <phrase>Air swirls behind a tree, and flows smoothly where a kite flies.</phrase>
        </textobject>
      </mediaobject>
    </figure>
    <warning>
      <para>Keep well away from power lines. If a kite catches on one, let go and leave it
        there.</para>
    </warning>
  </section>
  <section xml:id="launch">
    <title>Launching</title>
    <procedure>
      <step>
        <para>Stand beyond the shadow (<xref linkend="shadow"/>), with your back to the wind.</para>
      </step>
      <step>
        <para>Hold the kite up by its bridle, and let it go when it starts to tug.</para>
      </step>
      <step>
        <para>Give it line while it pulls. When it sinks, <emphasis role="bold">hold
          still</emphasis> until it climbs again.</para>
      </step>
    </procedure>
    <tip>
      <para>If the kite dives, slacken the line. Pulling only makes it dive faster.</para>
    </tip>
  </section>
  <section xml:id="trim">
    <title>Trimming</title>
    <para>Change one thing at a time, and move the bridle's loop by no more than a finger's
      width.</para>
    <table xml:id="faults">
      <title>What the kite is telling you</title>
      <tgroup cols="3">
        <colspec colname="sign" colwidth="2*"/>
        <colspec colname="cause" colwidth="2*"/>
        <colspec colname="cure" colwidth="3*"/>
        <thead>
          <row>
            <entry>It…</entry>
            <entry>Because</entry>
            <entry>So</entry>
          </row>
        </thead>
        <tbody>
          <row>
            <entry morerows="1" valign="middle">spins</entry>
            <entry>the tail is short</entry>
            <entry>add a metre of ribbon</entry>
          </row>
          <row>
            <entry colname="cause">one side is heavy</entry>
            <entry>tape a scrap of paper to the other</entry>
          </row>
          <row>
            <entry>pulls, but stays low</entry>
            <entry>the loop is too low</entry>
            <entry>move it toward the nose</entry>
          </row>
          <row>
            <entry>hangs still</entry>
            <entry namest="cause" nameend="cure">Nothing is wrong. Sit down and enjoy it.</entry>
          </row>
        </tbody>
      </tgroup>
    </table>
    <section xml:id="log">
      <title>Keeping a log</title>
      <para>A file such as <filename>flights.csv</filename> soon shows what your kite likes. Note
        three things:</para>
      <itemizedlist>
        <listitem>
          <para>the wind, as a Beaufort <literal>force</literal></para>
        </listitem>
        <listitem>
          <para>the length of the <literal>tail</literal>, in metres</para>
        </listitem>
        <listitem>
          <para>how it flew</para>
        </listitem>
      </itemizedlist>
      <programlisting language="csv">force,tail,flight
2,3,"slow to rise"
3,3,"steady for an hour"
4,5,"lively, no dives"</programlisting>
    </section>
  </section>
</article>
